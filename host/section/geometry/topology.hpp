#pragma once

#include <bitset>
#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <bucklemap/detail/exact/condensation/program.hpp>

namespace bucklemap::detail {

/// An axis or centre of symmetry, through the middle of a wall.
struct SectionSymmetry {
  Symmetry kind = Symmetry::none;
  std::size_t wall = 0;
  /// Whether that wall runs along y.
  bool is_upright = true;
};

/// Which flat each wall is in. A flat is a straight run of wall outside the bends.
struct Flats {
  /// Nothing for a wall in a bend.
  std::vector<std::optional<std::size_t>> of_wall;
  std::size_t count = 0;
  /// How many independent loads on them are in balance: the size of the distortional space.
  std::size_t balanced = 0;
  /// These flats are beside a fold that moves, and so may come into line with a neighbour.
  std::set<std::size_t> may_run_on = {};
};

/// By their numbers in `Flats`.
using FlatSet = std::bitset<max_flats>;

/// What is the same at every point of a sweep.
struct Topology {
  std::size_t node_count = 0;
  std::vector<std::pair<std::size_t, std::size_t>> walls;
  /// The node and the wall that each of the user's numbers stands for. They differ from those only
  /// where corners are rounded.
  std::vector<std::size_t> user_nodes;
  std::vector<std::size_t> user_walls;
  /// A wall that never has zero width.
  std::size_t main_wall = 0;
  /// How many pieces the section is in.
  std::size_t parts = 1;
  Flats flats;

  std::size_t cells() const { return walls.size() + parts - node_count; }
};

}  // namespace bucklemap::detail
