#pragma once

#include "host/section/geometry.hpp"

namespace bucklemap::detail {

/// One freedom, held all along the member at a node or at the middle of a wall.
struct Support {
  bool on_wall;
  std::size_t index;
  Freedom freedom;
  /// A spring's stiffness; a restraint has none.
  OptionalParameter stiffness;
  /// Two supports with one number tie their freedoms together, in place of holding them.
  std::optional<std::size_t> tie = {};
};

std::vector<Key> support_keys();

/// The [supports] of a config.
std::vector<Support> read_supports(Parameters& parameters, const Topology& topology);

}  // namespace bucklemap::detail
