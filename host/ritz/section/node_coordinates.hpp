#pragma once

#include "host/ritz/section/algebra.hpp"
#include "host/ritz/section/panels.hpp"

namespace bucklemap::detail {

/// Independent coordinates for the nodes' movements, with every hold met. Each rigid motion is a
/// coordinate of its own, since its small stiffness would be lost in a sum of others.
struct NodeCoordinates {
  explicit NodeCoordinates(const Panels& section);

  /// A column for each coordinate. The rows are x, y and the rotation of each node.
  Dense in_plane;
  /// The first so many are rigid motions.
  Index rigid = 0;
  /// This has a row for each node's movement along the member.
  Dense warping;
};

}  // namespace bucklemap::detail
