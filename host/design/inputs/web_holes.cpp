#include "host/design/inputs/web_holes.hpp"

#include "host/config/keys.hpp"
#include "host/section/geometry/shapes.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::array hole_keys{key::hole_depth, key::hole_length, key::hole_spacing};

/// One flat wall between two flanges, in an open section with no more folds than a lipped channel.
bool has_plain_web(const Topology& topology) {
  const std::size_t web = topology.main_wall;
  const auto is_joined = [&topology](std::size_t node) {
    return std::ranges::count_if(topology.walls, [node](const auto& wall) {
             return wall.first == node || wall.second == node;
           }) > 1;
  };
  const Flats& flats = topology.flats;
  return topology.parts == 1 && topology.cells() == 0 && flats.count <= 5 && flats.of_wall[web] &&
         std::ranges::count(flats.of_wall, flats.of_wall[web]) == 1 &&
         is_joined(topology.walls[web].first) && is_joined(topology.walls[web].second);
}

}  // namespace

std::vector<Key> WebHoles::keys() { return {hole_keys.begin(), hole_keys.end()}; }

std::optional<WebHoles> WebHoles::read(Parameters& parameters, const Member& member) {
  const Value* given = nullptr;
  for (const Key& size : hole_keys) {
    if (given == nullptr) given = parameters.settings().peek(size);
  }
  if (given == nullptr) return {};
  const Topology& topology = member.geometry.topology();
  const Shape* shape = member.geometry.shape();
  if (!has_plain_web(topology) || (shape != nullptr && shape->is_angle())) {
    refuse(given->place,
           "the rules for holes are for an open section with one flat web between two flanges, and "
           "this is not one. Remove the holes, or analyse them another way.");
  }
  if (std::ranges::any_of(member.supports, [&topology](const Support& support) {
        return support.on_wall && support.index == topology.main_wall;
      })) {
    refuse(given->place, "a support at the middle of the web would be in the holes. Move it.");
  }
  const auto add = [&](std::size_t i) {
    return parameters.add(hole_keys.at(i), Domain::positive());
  };
  return WebHoles{add(0), add(1), add(2), topology.main_wall};
}

std::optional<Fault> WebHoles::fault(std::span<const double> point) const {
  if (point[length] < point[spacing]) return {};
  return Fault{length, fmt::format("holes {} long at a spacing of {} run into each other. Shorten "
                                   "them, or space them wider.",
                                   point[length], point[spacing])};
}

Topology WebHoles::cut(Topology topology) const {
  topology.walls.emplace_back(topology.node_count + 1, topology.walls[web].second);
  topology.walls[web].second = topology.node_count;
  topology.flats.of_wall.emplace_back(topology.flats.count++);
  topology.node_count += 2;
  ++topology.parts;
  return topology;
}

void WebHoles::cut(std::span<const double> point, Section<double>& section) const {
  const MidLine<double> whole = section.walls[web];
  const double left = (1 - point[depth] / section.width(whole)) / 2;
  for (const double along : {left, 1 - left})
    section.nodes.push_back(section.nodes[whole.from].plus(along, section.span(whole)));
  section.walls[web].to = section.nodes.size() - 2;
  section.walls.push_back({section.nodes.size() - 1, whole.to, whole.thickness});
}

Section<double> WebHoles::bridged(Section<double> net) const {
  net.walls.push_back({net.walls[web].to, net.walls.back().from, 0});
  return net;
}

}  // namespace bucklemap::detail
