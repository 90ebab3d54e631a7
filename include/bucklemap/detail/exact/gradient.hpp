#pragma once

// A root's derivatives, by implicit differentiation of the section's determinant: theory (8.1).

#include <bucklemap/detail/exact/job.hpp>
#include <bucklemap/detail/exact/probe.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

/// Scratch space for values with a derivative, after `offset` plain ones.
template <class Memory>
struct DualScratch {
  using Real = Dual<typename Memory::Real>;
  Memory memory;
  int offset;

  BUCKLEMAP_INLINE Real read(int index) const {
    return Real::with(memory.read(offset + 2 * index),
                      [&](int) { return memory.read(offset + 2 * index + 1); });
  }
  BUCKLEMAP_INLINE void write(int index, const Real& x) const {
    memory.write(offset + 2 * index, x.value);
    memory.write(offset + 2 * index + 1, x.slopes[0]);
  }
};

/// A root at θ = `half_waves` π / length + `theta`. At a minimum over θ, the change of θ does not
/// matter.
template <class Real>
struct SolvedRoot {
  Real strain, half_waves, theta;
  Mask<Real> exists;
};

/// Places the section with its derivatives in one direction or, for −1, varies the strain alone.
template <class Point, class Memory, class Real>
BUCKLEMAP_OUTLINE Trial<Dual<Real>> varied_trial(const ExactJob& job, const Point& point,
                                                 const Workspace<Memory>& space,
                                                 const SolvedRoot<Real>& root, int direction) {
  using Number = Dual<Real>;
  const auto constant = [&root](const Real& x, double harmless) {
    return Number::variable(select(root.exists, x, Real(harmless)), -1);
  };
  const auto input = [&](int column, double harmless) {
    Number x = constant(point.input(column), harmless);
    if (direction >= 0) {
      x.slopes[0] = select(root.exists, point.input(job.input_slope(column, direction)), Real(0.0));
    }
    return x;
  };
  job.section().place(space, input);
  const Number theta =
      constant(root.half_waves * pi, 0) / input(ExactJob::length, 1) + constant(root.theta, 1);
  // Just below the root, since a buckle that is all in one part makes a pivot vanish at it.
  const Real strain = select(root.exists, root.strain * (1.0 - 1e-10), Real(0.0));
  return {Wave<Number>::of(theta), Number::variable(strain, direction < 0 ? 0 : -1)};
}

/// Outputs the derivative of one root in each of the job's directions.
template <class Point, class Real>
BUCKLEMAP_OUTLINE void differentiate(const ExactJob& job, Point& point, ExactJob::Target target,
                                     const SolvedRoot<Real>& root) {
  const Workspace<DualScratch<decltype(point.scratch())>> space(
      {point.scratch(), job.plan().size()}, job.dual_plan());
  Mask<Real> symmetric{};
  Real scale(0.0);
  BUCKLEMAP_KEEP_LOOP
  for (int direction = -1; direction < job.directions; ++direction) {
    const auto [even, odd] =
        probe_section(job.program, space, varied_trial(job, point, space, root, direction))
            .determinants;
    // The family whose determinant is nearer to its zero is the one that buckles.
    if (direction < 0)
      symmetric = abs(even.value * odd.slopes[0]) <= abs(odd.value * even.slopes[0]);
    const Real slope = select(symmetric, even.slopes[0], odd.slopes[0]);
    if (direction < 0) {
      scale = -1.0 / slope;
    } else {
      point.output(job.slope(target, direction), number_or_nan<Real>(root.exists, scale * slope));
    }
  }
}

}  // namespace bucklemap::detail
