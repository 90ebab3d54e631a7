#include "host/section/loading.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key stress_key{"load", "stress", "stress at each node, compression positive",
                         Key::Kind::option};
constexpr Key bending_key{"load", "bending", "the side in compression: top, bottom, left or right",
                          Key::Kind::option};
constexpr Key restrained_key{"load", "restrained", "bend about x or y even where Ixy is not 0",
                             Key::Kind::option};

}  // namespace

std::vector<Key> Loading::keys() {
  return {bending_key, restrained_key, key::ex, key::ey, stress_key};
}

Loading::Loading(Parameters& parameters, const Geometry& geometry) {
  // Only one kind is read, so the keys of a second are refused as unused.
  Settings& settings = parameters.settings();
  if (const Value* stress = settings.take(stress_key)) {
    kind_ = Kind::nodal;
    read_nodal(*stress, geometry.topology());
  } else if (const Value* bending = settings.take(bending_key)) {
    *this = bent_towards(*bending);
    const Value* restrained = settings.take(restrained_key);
    restrained_ = restrained != nullptr && restrained->as_boolean();
  } else {
    ex_ = parameters.add_if_given(key::ex, {});
    ey_ = parameters.add_if_given(key::ey, {});
    if (ex_ || ey_) kind_ = Kind::eccentric;
  }
}

Loading Loading::bent_towards(const Value& side) const {
  constexpr std::array<Vector2<double>, 4> sides{{{0, 1}, {0, -1}, {-1, 0}, {1, 0}}};
  Loading bent;
  bent.kind_ = Kind::bending;
  bent.side_ = sides.at(side.as_choice({"top", "bottom", "left", "right"}));
  bent.restrained_ = restrained_;
  return bent;
}

std::string_view Loading::side_name() const {
  return side_.y > 0 ? "top" : side_.y < 0 ? "bottom" : side_.x < 0 ? "left" : "right";
}

void Loading::read_nodal(const Value& stress, const Topology& topology) {
  if (topology.user_nodes.size() != topology.node_count) {
    refuse(stress.place,
           "nodal stresses need sharp corners. Remove radius, or use bending, ex or ey.");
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

bool Loading::keeps(Symmetry symmetry) const {
  if (kind_ == Kind::uniform) return true;
  return symmetry == Symmetry::mirror && kind_ != Kind::nodal && side_.y == 0 && !ey_;
}

}  // namespace bucklemap::detail
