#pragma once

#include <array>
#include <cstdint>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

inline constexpr int max_walls = 256;
/// A closed cell takes four, and each restrained freedom one.
inline constexpr int max_constraints = 176;
inline constexpr int max_cells = 32;
inline constexpr int max_springs = 64;
inline constexpr int max_parts = 16;
/// A section with more has no pure modes.
inline constexpr int max_flats = 64;

/// A node's freedoms: along the member, along x, along y, and rotation.
enum class Freedom : std::uint8_t { axial, x, y, rotation };

/// How the half of a section that a program covers maps onto the other half.
enum class Symmetry : std::uint8_t { none, mirror, half_turn };

/// One instruction of the stack machine that condenses a section, from its free edges inwards.
struct Step {
  enum class Kind : std::uint8_t {
    /// Start a branch at a free edge.
    edge,
    /// Cross the next wall.
    wall,
    /// Add the latest branch to the one before it; both are at the same node.
    join,
    /// End a separate part of the section. The branch goes on, with nothing behind it.
    gap,
    /// Add the next spring.
    spring,
    /// This node's freedom enters a constraint, with a plus sign or a minus sign. A restraint has
    /// one such step. A cell is cut open at a node, and its two sides are tied by a pair.
    hold,
    tie,
  };

  // Packed, since a GPU takes a whole program among its 4 KB of arguments.
  Kind kind : 4;
  Freedom freedom : 4;
  /// For a wall, it is instead how many chords of one bend are crossed in a row from here, or 0.
  std::uint8_t constraint;

  BUCKLEMAP_INLINE int chords() const { return constraint; }
};

/// A section's topology, which is the same for every point of a sweep.
struct Program {
  static constexpr int max_steps =
      3 * (max_walls + 1) + 3 * max_parts + 2 * (max_constraints + max_springs);

  static constexpr std::uint8_t no_flat = 255;

  std::array<Step, max_steps> steps{};
  int step_count = 0;
  int walls = 0;
  int springs = 0;
  int constraints = 0;
  int gaps = 0;
  /// 0 where no pure mode is needed. They are numbered in the order that they are met.
  int flats = 0;
  /// For each wall; `no_flat` in a bend.
  std::array<std::uint8_t, max_walls + max_springs + max_constraints + 1> flat_of{};
  std::array<std::uint16_t, max_flats> last_wall_of{};
  /// How many steps have `chords`.
  int bends = 0;
  /// How many shapes the distortional space of the whole section has, at most.
  int distortions = 0;
  /// Whether the section is in one part, with no supports or ties.
  bool is_free = true;
  /// Whether each wall has a material of its own among the inputs.
  bool has_materials = false;
  /// The most branches that are open at once.
  int depth = 0;
  /// With symmetry, the last wall is half of the one that the axis crosses.
  Symmetry symmetry = Symmetry::none;
};

}  // namespace bucklemap::detail
