#include "host/section/member/loading.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

std::vector<Key> Loading::keys() {
  return {key::bending, key::restrained, key::ex, key::ey, key::stress};
}

Loading::Loading(Parameters& parameters, const Geometry& geometry) {
  // Only one kind is read, so the keys of a second are refused as unused.
  Settings& settings = parameters.settings();
  if (const Value* stress = settings.take(key::stress)) {
    pattern_.kind = Kind::nodal;
    read_nodal(*stress, geometry.topology());
  } else if (const Value* bending = settings.take(key::bending)) {
    *this = bent_towards(*bending);
    const Value* restrained = settings.take(key::restrained);
    pattern_.restrained = restrained != nullptr && restrained->as_boolean();
  } else {
    pattern_.ex = parameters.add_if_given(key::ex, {});
    pattern_.ey = parameters.add_if_given(key::ey, {});
    if (pattern_.ex || pattern_.ey) pattern_.kind = Kind::eccentric;
  }
}

Loading Loading::bending(const Vector2<double>& side, bool restrained) {
  Loading bent;
  bent.pattern_ = {Kind::bending, side, restrained};
  return bent;
}

Loading Loading::bent_towards(const Value& side) const {
  return bending(sides.at(side.as_choice(key::bending.choices())), is_restrained());
}

StressPattern Loading::pattern() const {
  StressPattern borrowing = pattern_;
  borrowing.nodal = nodal_;
  return borrowing;
}

std::string_view Loading::side_name() const {
  return pattern_.side.y > 0   ? "top"
         : pattern_.side.y < 0 ? "bottom"
         : pattern_.side.x < 0 ? "left"
                               : "right";
}

void Loading::read_nodal(const Value& stress, const Topology& topology) {
  if (topology.user_nodes.size() != topology.node_count) {
    refuse(stress.place,
           "nodal stresses need sharp corners, and no turn that may be a hem. Remove radius, or "
           "use bending, ex or ey.");
  }
  for (const Value& item : stress.as_list("[1, 1, 1, 1]")) nodal_.push_back(item.as_number());
  if (nodal_.size() != topology.node_count) {
    refuse(stress.place, "stress has {} values and the section {} nodes. Give one for each node.",
           nodal_.size(), topology.node_count);
  }
  const auto highest = std::ranges::max_element(nodal_);
  if (*highest <= 0) {
    refuse(stress.place,
           "no node is in compression: the highest stress is {}, at node {}, so nothing "
           "can buckle. Give compression as positive.",
           *highest, highest - nodal_.begin());
  }
}

bool Loading::keeps(const SectionSymmetry& symmetry) const {
  if (pattern_.kind == Kind::uniform) return true;
  return symmetry.kind == Symmetry::mirror && symmetry.is_upright && pattern_.kind != Kind::nodal &&
         pattern_.side.y == 0 && !pattern_.ey;
}

}  // namespace bucklemap::detail
