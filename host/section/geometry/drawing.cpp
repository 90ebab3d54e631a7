#include "host/section/geometry/drawing.hpp"

#include <Eigen/QR>

#include <map>
#include <numeric>

#include "host/section/geometry/parts.hpp"

namespace bucklemap::detail {
namespace {

Vector2<double> direction_of(const Section<double>& section, std::size_t wall) {
  return (1 / section.width(section.walls[wall])) * section.span(section.walls[wall]);
}

/// To a degree, since nodes are often typed to few digits.
bool are_in_line(const Section<double>& section, std::size_t a, std::size_t b) {
  return abs(cross(direction_of(section, a), direction_of(section, b))) < pi / 180;
}

/// Whether the two walls from this node are bends of one sheet, with a gentle fold between them.
bool is_tip_of_arc(const Section<double>& section,
                   const std::vector<std::vector<std::size_t>>& meeting,
                   const std::vector<bool>& bends, std::size_t node) {
  constexpr double gentle = 50 * pi / 180;
  if (meeting[node].size() != 1) return false;
  const MidLine<double>& last = section.walls[meeting[node].front()];
  const std::size_t inner = last.from == node ? last.to : last.from;
  const std::vector<std::size_t>& walls = meeting[inner];
  if (walls.size() != 2 || !bends[walls[0]] || !bends[walls[1]]) return false;
  if (section.walls[walls[0]].thickness != section.walls[walls[1]].thickness) return false;
  const auto leaving = [&](std::size_t wall) {
    return (section.walls[wall].from == inner ? 1.0 : -1.0) * direction_of(section, wall);
  };
  return -dot(leaving(walls[0]), leaving(walls[1])) > std::cos(gentle);
}

}  // namespace

Drawing::Drawing(Section<double> outline, std::vector<bool> bends, int segments)
    : outline_(std::move(outline)), bends_(std::move(bends)), walls_(outline_.walls) {
  for (const Vector2<double>& node : outline_.nodes) places_.push_back({node, {0, 0}, 0});
  const auto meeting = walls_at_nodes(outline_);
  for (std::size_t node = 0; segments > 0 && node < meeting.size(); ++node) {
    const std::vector<std::size_t>& walls = meeting[node];
    if (walls.size() == 2 && !are_in_line(outline_, walls[0], walls[1]))
      round_corner(node, walls[0], walls[1], segments);
  }
  // Arcs alone are a shell, and have no lips.
  const bool has_flat = std::ranges::count(bends_, false) > 0;
  for (std::size_t node = 0; has_flat && node < meeting.size(); ++node) {
    if (!is_tip_of_arc(outline_, meeting, bends_, node)) continue;
    bends_[meeting[node].front()] = false;
    has_bend_at_tip_ = true;
  }
  find_tips();
}

void Drawing::find_tips() {
  const auto meeting = walls_at_nodes({std::vector<Vector2<double>>(places_.size()), walls_, {}});
  const auto across = [this](std::size_t wall, std::size_t node) {
    return walls_[wall].from == node ? walls_[wall].to : walls_[wall].from;
  };
  for (std::size_t edge = 0; edge < meeting.size(); ++edge) {
    if (meeting[edge].size() != 1) continue;
    const std::size_t inner = across(meeting[edge].front(), edge);
    if (const std::size_t chord = meeting[inner].back(); chord >= outline_.walls.size())
      tips_.push_back({edge, inner, across(chord, inner)});
  }
}

void Drawing::round_corner(std::size_t node, std::size_t first, std::size_t second, int segments) {
  const auto leaving = [&](std::size_t wall) {
    return (outline_.walls[wall].from == node ? 1.0 : -1.0) * direction_of(outline_, wall);
  };
  const Vector2<double> arriving = -1.0 * leaving(first);
  const double turn = std::atan2(cross(arriving, leaving(second)), dot(arriving, leaving(second)));
  const double thickness = (walls_[first].thickness + walls_[second].thickness) / 2;
  const double step = turn / segments;

  std::vector<std::size_t> arc;
  DrawnShape::Place place{outline_.nodes[node], std::tan(abs(turn) / 2) * leaving(first),
                          thickness / 2};
  for (int i = 0; i <= segments; ++i) {
    arc.push_back(i == segments / 2 ? node : places_.size());
    places_.resize(std::max(places_.size(), arc.back() + 1));
    places_[arc.back()] = place;
    if (i > 0) walls_.push_back({arc[i - 1], arc[i], thickness});
    const double heading = (i + 0.5) * step;
    place.offset = place.offset.plus(2 * std::sin(abs(step) / 2),
                                     arriving.turned({std::cos(heading), std::sin(heading)}));
  }
  beside_chords_.insert(beside_chords_.end(), segments, {first, second});
  (outline_.walls[first].from == node ? walls_[first].from : walls_[first].to) = arc.front();
  (outline_.walls[second].from == node ? walls_[second].from : walls_[second].to) = arc.back();
}

Flats Drawing::find_flats() const {
  Groups runs(outline_.walls.size());
  for (const std::vector<std::size_t>& walls : walls_at_nodes(outline_)) {
    for (const std::size_t a : walls) {
      for (const std::size_t b : walls) {
        if (!bends_[a] && !bends_[b] && are_in_line(outline_, a, b)) runs.join(a, b);
      }
    }
  }
  Flats flats{std::vector<std::optional<std::size_t>>(walls_.size())};
  std::map<std::size_t, std::size_t> numbers;
  Eigen::MatrixXd resultants = Eigen::MatrixXd::Zero(std::ssize(outline_.walls), 3);
  for (std::size_t i = 0; i < outline_.walls.size(); ++i) {
    if (bends_[i]) continue;
    const std::size_t number = numbers.emplace(runs.leader(i), numbers.size()).first->second;
    flats.of_wall[i] = number;
    const Vector2<double> along = direction_of(outline_, i);
    const Vector2<double> arm = outline_.nodes[outline_.walls[i].from] - outline_.nodes.front();
    resultants.row(static_cast<Eigen::Index>(number)) << along.x, along.y,
        cross(arm, along) / outline_.size();
  }
  flats.count = numbers.size();
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(resultants);
  flats.balanced = flats.count - static_cast<std::size_t>(factors.setThreshold(1e-6).rank());
  return flats;
}

Topology Drawing::topology() const {
  Topology topology;
  topology.node_count = places_.size();
  for (const auto& wall : walls_) topology.walls.emplace_back(wall.from, wall.to);
  topology.user_nodes.resize(outline_.nodes.size());
  std::iota(topology.user_nodes.begin(), topology.user_nodes.end(), 0);
  topology.user_walls.resize(outline_.walls.size());
  std::iota(topology.user_walls.begin(), topology.user_walls.end(), 0);
  topology.main_wall =
      std::ranges::max_element(outline_.walls, {},
                               [this](const auto& wall) { return outline_.width(wall); }) -
      outline_.walls.begin();
  topology.parts = first_nodes_of_parts(outline_).size();
  topology.flats = find_flats();
  return topology;
}

}  // namespace bucklemap::detail
