#include "host/section/supports.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key springs_key{"supports", "springs", "continuous springs, as [{ node = 1, x = 0.5 }]",
                          Key::Kind::option};
constexpr Key restraints_key{"supports", "restraints",
                             "continuous restraints, as [{ node = 1, fixed = [\"x\"] }]",
                             Key::Kind::option};

std::vector<std::string> freedom_names() { return {"axial", "x", "y", "rotation"}; }

Support place_of(const Value& table, const Topology& topology) {
  const Value* node = table.find("node");
  const Value* wall = table.find("wall");
  if ((node == nullptr) == (wall == nullptr)) {
    refuse(table.place, "each of {} needs a place. Give either node, or wall for a wall's middle.",
           table.name);
  }
  const std::vector<std::size_t>& numbers =
      wall != nullptr ? topology.user_walls : topology.user_nodes;
  const std::int64_t index = (wall != nullptr ? wall : node)->as_whole(0, std::ssize(numbers) - 1);
  return {wall != nullptr, numbers[index], Freedom::axial, {}};
}

void read_springs(const Value& springs, Parameters& parameters, const Topology& topology,
                  std::vector<Support>& supports) {
  const std::vector<std::string> names = freedom_names();
  int number = 0;
  for (const Value& table : springs.as_list("[{ node = 1, x = 0.5 }]")) {
    table.allow_keys({"node", "wall", "axial", "x", "y", "rotation"});
    Support support = place_of(table, topology);
    ++number;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Value* stiffness = table.find(names[i]);
      if (stiffness == nullptr) continue;
      support.freedom = static_cast<Freedom>(i);
      support.stiffness =
          parameters.add(fmt::format("spring{}_{}", number, names[i]),
                         "spring stiffness per unit length", *stiffness, Domain::not_negative());
      supports.push_back(support);
    }
    if (!support.stiffness)
      refuse(table.place, "this spring has no stiffness. Give {}.", listed(names));
    if (supports.size() > max_springs) {
      refuse(table.place, "there are over {} spring stiffnesses. Give fewer.", max_springs);
    }
  }
}

void read_restraints(const Value& restraints, const Topology& topology,
                     std::vector<Support>& supports) {
  std::size_t constraints = 4 * (topology.walls.size() + 1 - topology.node_count);
  for (const Value& table : restraints.as_list("[{ node = 1, fixed = [\"x\"] }]")) {
    table.allow_keys({"node", "wall", "fixed"});
    Support support = place_of(table, topology);
    const Value* fixed = table.find("fixed");
    if (fixed == nullptr)
      refuse(table.place, "this restraint holds nothing. Add fixed = [\"x\", \"y\"].");
    for (const std::size_t freedom : fixed->as_choices(freedom_names())) {
      support.freedom = static_cast<Freedom>(freedom);
      const bool repeated = std::ranges::any_of(supports, [&support](const Support& other) {
        return !other.stiffness && other.on_wall == support.on_wall &&
               other.index == support.index && other.freedom == support.freedom;
      });
      if (repeated) continue;
      if (++constraints > max_constraints) {
        refuse(table.place,
               "over {} freedoms are fixed, counting four for each closed cell. Use "
               "stiff springs for some.",
               max_constraints);
      }
      supports.push_back(support);
    }
  }
}

}  // namespace

std::vector<Key> support_keys() { return {springs_key, restraints_key}; }

std::vector<Support> read_supports(Parameters& parameters, const Topology& topology) {
  std::vector<Support> supports;
  if (const Value* springs = parameters.settings().take(springs_key)) {
    read_springs(*springs, parameters, topology, supports);
  }
  if (const Value* restraints = parameters.settings().take(restraints_key)) {
    read_restraints(*restraints, topology, supports);
  }
  return supports;
}

}  // namespace bucklemap::detail
