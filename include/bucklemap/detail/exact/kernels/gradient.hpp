#pragma once

// A root's derivatives, by implicit differentiation of the section's determinant: theory (8.1).
// The derivatives of pure roots and of their waves are by central differences along the inputs'
// derivatives.

#include <bucklemap/detail/exact/kernels/job.hpp>
#include <bucklemap/detail/exact/search/minimum.hpp>

namespace bucklemap::detail {

/// A root at θ = `half_waves` π / length + `theta`. At a minimum over θ, the change of θ does not
/// matter.
template <class Real>
struct SolvedRoot {
  Real strain, half_waves, theta;
  Mask<Real> exists;
  /// Where θ is that of a pure minimum, which moves with the section, that minimum's strain.
  /// Elsewhere it is infinite.
  Real pure_strain{infinity};
};

template <class Point, class Memory>
class Gradient {
  using Real = typename Point::Real;
  using Number = Dual<Real>;

 public:
  /// It leaves the problem's section changed.
  BUCKLEMAP_INLINE Gradient(const ExactJob& job, Point& point,
                            const SectionProblem<Memory>& problem)
      : job_(job), point_(point), problem_(problem) {}

  /// Outputs the derivative of one root in each of the job's directions.
  BUCKLEMAP_OUTLINE void write(ExactJob::Target target, const SolvedRoot<Real>& root) const {
    const Space pure = target == ExactJob::Target::local ? Space::local : Space::distortional;
    const auto dual = dual_workspace(job_.program, problem_.space);
    Mask<Real> symmetric{};
    Real scale(0.0);
    BUCKLEMAP_KEEP_LOOP
    for (int direction = -1; direction < job_.directions; ++direction) {
      const Mask<Real> follows = root.exists && is_finite(root.pure_strain);
      const Real wave_slope =
          direction >= 0 && any(follows)
              ? select(follows, pure_wave_slope(pure, root, direction, follows), Real(0.0))
              : Real(0.0);
      const auto probe = probe_section(job_.program, dual,
                                       varied_trial(root, direction, wave_slope), Purpose::root);
      const Number even = probe.determinants.symmetric.value;
      const Number odd = probe.determinants.antisymmetric.value;
      // The family whose determinant is nearer to its zero is the one that buckles.
      if (direction < 0)
        symmetric = abs(even.value * odd.slopes[0]) <= abs(odd.value * even.slopes[0]);
      const Real slope = select(symmetric, even.slopes[0], odd.slopes[0]);
      if (direction < 0) {
        scale = -1.0 / slope;
      } else {
        point_.output(job_.slope(target, direction),
                      number_or_nan<Real>(root.exists, scale * slope));
      }
    }
  }

  /// Writes the derivatives for the member's root in the job's pure space.
  BUCKLEMAP_OUTLINE void write_pure(const SolvedRoot<Real>& root) const {
    const SectionProblem<Memory> pure = problem_.within(job_.space);
    for (int direction = 0; direction < job_.directions; ++direction) {
      const Real slope = central_difference(direction, root.exists, [&](const Real& length) {
        const Real theta2 = square(root.half_waves * pi / length);
        return pure.root_near(theta2, root.strain, 1e-4 * root.strain, 1e-13, root.exists).value;
      });
      point_.output(job_.slope(ExactJob::Target::member, direction),
                    number_or_nan(root.exists, slope));
    }
  }

 private:
  BUCKLEMAP_INLINE Real input_slope(int column, int direction, const Mask<Real>& lanes) const {
    return select(lanes, point_.input(job_.input_slope(column, direction)), Real(0.0));
  }

  /// Places the section with its derivatives in one direction or, for −1, varies the strain alone.
  BUCKLEMAP_OUTLINE Trial<Number> varied_trial(const SolvedRoot<Real>& root, int direction,
                                               const Real& wave_slope) const {
    const auto constant = [&root](const Real& x, double harmless) {
      return Number::variable(select(root.exists, x, Real(harmless)), -1);
    };
    const auto input = [&](int column, double harmless) {
      Number x = constant(point_.input(column), harmless);
      if (direction >= 0) x.slopes[0] = input_slope(column, direction, root.exists);
      return x;
    };
    job_.section().place(dual_workspace(job_.program, problem_.space), input);
    Number theta =
        constant(root.half_waves * pi, 0) / input(ExactJob::length, 1) + constant(root.theta, 1);
    theta.slopes[0] = theta.slopes[0] + wave_slope;
    // Just below the root, since a buckle that is all in one part makes a pivot vanish at it.
    const Real strain = select(root.exists, root.strain * (1.0 - 1e-10), Real(0.0));
    return {Wave<Number>::of(theta), Number::variable(strain, direction < 0 ? 0 : -1)};
  }

  /// Finds the derivative of `measure(length)`, with the section moved a little each way along one
  /// direction.
  template <class Measure>
  BUCKLEMAP_INLINE Real central_difference(int direction, const Mask<Real>& lanes,
                                           const Measure& measure) const {
    const auto value = [&](int column, double harmless) {
      return select(lanes, point_.input(column), Real(harmless));
    };
    const auto slope = [&](int column) { return input_slope(column, direction, lanes); };
    const Real rate = max(job_.section().relative_rate(value, slope),
                          abs(slope(ExactJob::length)) / value(ExactJob::length, 1));
    const Real step = 1e-4 / max(rate, Real(1e-100));
    Real difference(0.0);
    BUCKLEMAP_KEEP_LOOP
    for (int side = -1; side <= 1; side += 2) {
      const auto moved = [&](int column, double harmless) -> Real {
        return value(column, harmless) + static_cast<double>(side) * step * slope(column);
      };
      job_.section().place(problem_.space, moved);
      difference = difference + static_cast<double>(side) * measure(moved(ExactJob::length, 1));
    }
    return 0.5 * difference / step;
  }

  /// How fast the θ of a pure minimum changes.
  BUCKLEMAP_OUTLINE Real pure_wave_slope(Space within, const SolvedRoot<Real>& root, int direction,
                                         const Mask<Real>& lanes) const {
    constexpr double ratio = 1.01;
    const SectionProblem<Memory> pure = problem_.within(within);
    return central_difference(direction, lanes, [&](const Real& /*length*/) {
      const auto at = [&](double factor) {
        const Real theta2 = square(root.theta) * factor;
        return CurvePoint<Real>{
            theta2,
            pure.root_near(theta2, root.pure_strain, 1e-4 * root.pure_strain, 1e-13, lanes).value};
      };
      return sqrt(BranchFit<Real>(at(1.0 / ratio), at(1.0), at(ratio)).best_theta2());
    });
  }

  const ExactJob& job_;
  Point& point_;
  const SectionProblem<Memory>& problem_;
};

}  // namespace bucklemap::detail
