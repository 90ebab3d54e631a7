#pragma once

// How many bubbles and pieces the guide gives a wall, and where it does not serve. The limits are
// on a wall's reach, which is the bound (5.9) on |ρ| times the square of half its width. They are
// measured: theory, section 16.

#include <array>
#include <cstdint>

#include <bucklemap/detail/exact/wall/wall.hpp>

namespace bucklemap::detail {

/// A sketch has the rough mesh, and bears more rounding. It serves only to find where a curve dips.
enum class Fineness : std::uint8_t { sketch, rough, fine };

/// The guide is made fine enough for a trial, and for this wave and strain too. So a search that
/// keeps below them sees one smooth model.
template <class Real>
struct Mesh {
  Fineness fineness = Fineness::rough;
  Real theta2{0.0};
  Real strain{0.0};
};

/// The share by which a root of the rough guide may differ from the exact one.
inline constexpr double guide_error = 1e-3;

struct MeshLimits {
  /// The greatest reach for W with 0, 2, 4, 6, 8 and 10 bubbles.
  std::array<double, 6> bending;
  /// These are the greatest reaches for U and V of degree 2, 3, 4, 5, 6 and 7.
  std::array<double, 6> membrane;
  /// This is the limit for a whole bend, which its series sets.
  double bend;
  /// The share by which rounding may move a root.
  double rounding;
  /// A wall is cut into no more elements than this.
  double most_pieces = 6;

  BUCKLEMAP_INLINE static constexpr MeshLimits of(Fineness fineness) {
    if (fineness == Fineness::fine)
      return {{0.001, 0.05, 1.4, 4.5, 17, 42}, {1e-5, 0.01, 0.25, 1, 2.8, 5.5}, 0.1, 1e-7};
    const bool is_sketch = fineness == Fineness::sketch;
    return {{0.01, 0.3, 4.5, 15, 38, 80},
            {0.001, 0.12, 1.2, 3.5, 8, 15},
            0.3,
            is_sketch ? 1e-3 : 1e-5,
            is_sketch ? 24.0 : 6.0};
  }
};

/// What a reach is made of.
template <class Real>
struct MeshPoint {
  /// The shortest wave of the span that a trial stands for.
  Real theta2;
  Real root_thrust;

  BUCKLEMAP_INLINE MeshPoint(const Mesh<Real>& mesh, const Wave<Real>& wave, const Real& strain)
      : theta2(wave.theta2) {
    if (any(wave.deficit > 0.0)) theta2 = theta2 + sqrt(wave.deficit);
    theta2 = max(theta2, mesh.theta2);
    root_thrust = sqrt(max(strain, mesh.strain) * theta2);
  }
};

}  // namespace bucklemap::detail
