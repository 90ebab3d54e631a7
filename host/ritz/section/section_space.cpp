#include "host/ritz/section/section_space.hpp"

#include "host/ritz/section/exact_section.hpp"
#include "host/ritz/section/legendre.hpp"
#include "host/ritz/section/shape_series.hpp"

namespace bucklemap::detail {

SectionSpace::SectionSpace(const Panels& section, double theta, double richness)
    : section_(section), nodes_(section), in_plane_(nodes_.in_plane.cols()) {
  Index next_in_plane = in_plane_;
  for (const Panel& panel : section.panels) {
    panels_.push_back({std::lround(richness * std::sqrt(theta * panel.wall.width))});
    if (panels_.back().bubbles > most_bubbles) throw Unsure();
    in_plane_ += 2 * panels_.back().bubbles;
  }
  size_ = in_plane_ + nodes_.warping.cols();
  for (std::size_t i = 0; i < panels_.size(); ++i) {
    PanelSpace& own = panels_[i];
    add_nodal_shapes(section.panels[i], own);
    for (Index k = 0; k < own.bubbles; ++k) own.coordinates.push_back(size_++);
    for (Index k = 0; k < 2 * own.bubbles; ++k) own.coordinates.push_back(next_in_plane++);
  }
}

void SectionSpace::add_nodal_shapes(const Panel& panel, PanelSpace& space) const {
  using Amplitudes = Eigen::Matrix<double, PanelSpace::nodal_shapes, 1>;
  constexpr std::size_t usual_count = 12;
  const auto from = static_cast<Index>(panel.from);
  const auto to = static_cast<Index>(panel.to);
  std::vector<Amplitudes> all;
  all.reserve(usual_count);
  space.coordinates.reserve(usual_count + 3 * static_cast<std::size_t>(space.bubbles));
  const auto add = [&](Index coordinate, const Amplitudes& amplitudes) {
    space.coordinates.push_back(coordinate);
    all.push_back(amplitudes);
  };

  for (Index column = 0; column < nodes_.in_plane.cols(); ++column) {
    const auto start = nodes_.in_plane.block<3, 1>(3 * from, column);
    const auto end = nodes_.in_plane.block<3, 1>(3 * to, column);
    if (start.isZero(0) && end.isZero(0)) continue;
    const auto in_wall = [&](double sign) {
      return (0.5 * Vector2<double>{end[0] + sign * start[0], end[1] + sign * start[1]})
          .seen_from(panel.wall.direction);
    };
    const Vector2<double> mean = in_wall(1);
    const Vector2<double> rise = in_wall(-1);
    const double quarter = 0.25 * panel.wall.width;
    add(column, {0, 0, mean.x, rise.x, mean.y, rise.y, quarter * (end[2] - start[2]),
                 3 * (quarter * (end[2] + start[2]) - rise.y)});
  }
  for (Index column = 0; column < nodes_.warping.cols(); ++column) {
    const double start = nodes_.warping(from, column);
    const double end = nodes_.warping(to, column);
    if (start != 0 || end != 0)
      add(in_plane_ + column, {0.5 * (end + start), 0.5 * (end - start), 0, 0, 0, 0, 0, 0});
  }
  space.amplitudes.resize(Eigen::NoChange, std::ssize(all));
  for (Index i = 0; i < std::ssize(all); ++i) space.amplitudes.col(i) = all[i];
}

DenseVector SectionSpace::along(const NodeLine& line) const {
  const auto node = static_cast<Index>(line.node);
  const auto& [membrane, bending] = line.line;
  DenseVector moved = DenseVector::Zero(size_);
  moved.head(nodes_.in_plane.cols()) = membrane.y * nodes_.in_plane.row(3 * node) +
                                       bending.x * nodes_.in_plane.row(3 * node + 1) +
                                       bending.y * nodes_.in_plane.row(3 * node + 2);
  moved.segment(in_plane_, nodes_.warping.cols()) = membrane.x * nodes_.warping.row(node);
  return moved;
}

SectionMovement SectionSpace::movement(const DenseVector& shape, int segments) const {
  const Index most = std::ranges::max(panels_, {}, &PanelSpace::bubbles).bubbles + 4;
  const Dense legendre = legendre_table(Eigen::ArrayXd::LinSpaced(segments + 1, -1, 1), most - 1);
  const auto table_of = [&](ShapeSeries series) {
    return Dense(legendre * coefficients_of(series).topLeftCorner(most, most));
  };
  const Dense membrane = table_of(ShapeSeries::membrane);
  const Dense bending = table_of(ShapeSeries::bending);
  const Dense slope = table_of(ShapeSeries::bending_slope);

  SectionMovement all(panels_.size());
  DenseVector amplitudes(PanelSpace::nodal_shapes + 3 * most);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const PanelSpace& own = panels_[i];
    const Index nodal = own.amplitudes.cols();
    amplitudes.setZero();
    for (Index k = 0; k < nodal; ++k)
      amplitudes.head<PanelSpace::nodal_shapes>() +=
          shape[own.coordinates[k]] * own.amplitudes.col(k);
    for (Index k = 0; k < 3 * own.bubbles; ++k)
      amplitudes[PanelSpace::nodal_shapes + k] = shape[own.coordinates[nodal + k]];
    const double width = section_.panels[i].wall.width;
    all[i].reserve(segments + 1);
    for (int station = 0; station <= segments; ++station) {
      const auto of = [&](const Dense& table, PanelSpace::Field field) {
        double sum = 0;
        for (Index k = 0; k < own.shape_count(field); ++k)
          sum += table(station, k) * amplitudes[own.number_of(field, k)];
        return sum;
      };
      all[i].push_back(
          {{of(membrane, PanelSpace::u), of(membrane, PanelSpace::v)},
           {of(bending, PanelSpace::w), width > 0 ? 2 * of(slope, PanelSpace::w) / width : 0}});
    }
  }
  return all;
}

SectionMovement SectionSpace::drawn(const DenseVector& shape) const {
  SectionMovement all = movement(shape, Buckle::segments);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [x, y] = section_.panels[i].wall.direction;
    for (NodeVector<double>& station : all[i]) station = station.seen_from({x, -y});
  }
  return all;
}

NamedMode<double> SectionSpace::name(const DenseVector& shape, double theta) const {
  constexpr int segments = ModeNamer<double>::segments;
  const SectionMovement moved = movement(shape, segments);
  ModeNamer<double> namer(section_.symmetry, section_.panels.back().wall.direction, theta);
  namer.start(section_.family == Family::symmetric);
  for (int i = 0; i < std::ssize(moved); ++i) {
    const Panel& panel = section_.panels[i];
    for (int station = 0; station <= segments; ++station) {
      const Vector2<double> place = section_.nodes[panel.from].plus(
          panel.wall.width * station / segments, panel.wall.direction);
      namer(panel.wall, {i, station, place, moved[i][station]});
    }
  }
  return namer.name();
}

}  // namespace bucklemap::detail
