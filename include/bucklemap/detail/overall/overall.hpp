#pragma once

#include <array>

#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>
#include <bucklemap/detail/overall/overall_mode.hpp>

namespace bucklemap::detail {

/// A symmetric 3×3 matrix, by rows of its upper triangle.
template <class Real>
struct Symmetric3 {
  std::array<Real, 6> e;

  /// The cofactors, which at a root are the buckled shape times itself.
  BUCKLEMAP_INLINE Symmetric3 adjugate() const {
    return {{e[3] * e[5] - e[4] * e[4], e[2] * e[4] - e[1] * e[5], e[1] * e[4] - e[2] * e[3],
             e[0] * e[5] - e[2] * e[2], e[1] * e[2] - e[0] * e[4], e[0] * e[3] - e[1] * e[1]}};
  }

  /// Stable if it is positive definite.
  BUCKLEMAP_INLINE Probe<Real> probe() const {
    const Symmetric3 minors = adjugate();
    const Real determinant = e[0] * minors.e[0] + e[1] * minors.e[1] + e[2] * minors.e[2];
    return {determinant, e[0] > 0.0 && minors.e[5] > 0.0 && determinant > 0.0};
  }
};

/// A column whose cross-section stays rigid (NASA C1.5). Its three freedoms buckle where
///     det(flexure θ⁴ + torsion θ² + springs − strain · work θ²) = 0,
/// which is the manual's cubic. The host has already eliminated any freedom that is prescribed.
struct OverallKernel {
  /// Each matrix takes six columns. `translation` and `twist` measure a motion, to name it.
  enum Input : unsigned char {
    length,
    m,
    flexure,
    torsion = 8,
    springs = 14,
    work = 20,
    translation = 26,
    twist = 32,
    inputs = 38
  };
  enum Output : unsigned char { strain = 2, half_waves, outputs };

  double tolerance = 1e-12;

  BUCKLEMAP_INLINE static int input_count() { return inputs; }
  BUCKLEMAP_INLINE static int output_count() { return outputs; }
  BUCKLEMAP_INLINE static int scratch_count() { return 0; }

  template <class Point>
  struct Pencil {
    using Real = typename Point::Real;
    const Point& point;

    BUCKLEMAP_OUTLINE Symmetric3<Real> stiffness(const Wave<Real>& wave, const Real& load,
                                                 double sprung = 1.0) const {
      Symmetric3<Real> sum;
      for (int i = 0; i < 6; ++i) {
        sum.e[i] = point.input(flexure + i) * wave.theta4() + sprung * point.input(springs + i) +
                   (point.input(torsion + i) - load * point.input(work + i)) * wave.theta2;
      }
      return sum;
    }

    BUCKLEMAP_INLINE Real theta(const Real& waves) const {
      return waves * pi / point.input(length);
    }
    BUCKLEMAP_INLINE static Real likely_half_waves() { return Real(1.0); }
    BUCKLEMAP_INLINE Mask<Real> stable(const Wave<Real>& wave, const Real& load) const {
      return stiffness(wave, load).probe().stable;
    }

    BUCKLEMAP_INLINE Root<Real> root(const Real& angle, double within,
                                     const Mask<Real>& active) const {
      const auto wave = Wave<Real>::of(angle);
      // Each freedom alone gives an upper bound. In pure bending none may.
      const Symmetric3<Real> unloaded = stiffness(wave, Real(0.0));
      Real guess = unloaded.e[0] / wave.theta2 * 1e3;
      for (int i = 0; i < 6; i += 3 - i / 3) {
        const Real share = point.input(work + i) * wave.theta2;
        guess = select(share > 0.0, min(guess, unloaded.e[i] / share), guess);
      }
      return lowest_root<Real>([&](const Real& load) { return stiffness(wave, load).probe(); },
                               {1e-20 * guess, 1e12 * guess, 0.9 * guess, 0.2 * guess}, within,
                               active);
    }

    /// Without its springs, a column that is stable at one wave is stable at all shorter ones.
    BUCKLEMAP_INLINE Real stable_theta2(const Real& load) const {
      Real theta2 = square(theta(Real(1.0)));
      Mask<Real> unstable = is_finite(load);
      for (int i = 0; i < 20 && any(unstable); ++i) {
        unstable = unstable && !stiffness({theta2, Real(0.0)}, load, 0.0).probe().stable;
        theta2 = select(unstable, 4.0 * theta2, theta2);
      }
      return select(unstable, Real(infinity), theta2);
    }

    BUCKLEMAP_INLINE Real measure(int matrix, const Symmetric3<Real>& shape) const {
      Real sum(0.0);
      for (int i = 0; i < 6; ++i)
        sum = sum + (i % 3 == 0 || i == 5 ? 1.0 : 2.0) * point.input(matrix + i) * shape.e[i];
      return max(sum, Real(0.0));
    }
  };

  template <class Point>
  BUCKLEMAP_OUTLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(length));
    const Pencil<Point> pencil{point};
    const WaveRoot<Real> lowest = solve_waves(pencil, point.input(m), tolerance, valid);
    const Symmetric3<Real> shape =
        pencil.stiffness(Wave<Real>::of(pencil.theta(lowest.half_waves)), lowest.root.stable_to)
            .adjugate();
    // Only a part that is uncoupled, and so absent to within the tolerance, is left out of the
    // name.
    const Real mode =
        name_rigid_motion(pencil.measure(translation, shape), pencil.measure(twist, shape),
                          min(1e3 * sqrt(tolerance), 0.1))
            .mode;
    const Outputs out(point, status_of<Real>(valid, lowest.root.found), mode);
    out.real(strain, lowest.root.value);
    out.whole(half_waves, lowest.half_waves);
  }
};

}  // namespace bucklemap::detail
