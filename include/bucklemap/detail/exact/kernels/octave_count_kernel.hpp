#pragma once

#include <bucklemap/detail/exact/kernels/job.hpp>

namespace bucklemap::detail {

/// Proves that a section is stable at a strain, at every half-wave from the job's length to twice
/// that: theory (4.2).
struct OctaveCountKernel {
  /// It is 1 where that is proved, and otherwise 0.
  static constexpr int is_stable = first_result_column;

  ExactJob job;

  BUCKLEMAP_INLINE int strain() const { return job.input_count(); }
  BUCKLEMAP_INLINE int input_count() const { return strain() + 1; }
  BUCKLEMAP_INLINE static int output_count() { return is_stable + 1; }
  BUCKLEMAP_INLINE int scratch_count() const { return job.scratch_count(); }

  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(ExactJob::length));
    const auto problem = job.problem_of(point, valid);
    const Real shortest = problem.theta(Real(1.0));
    const Mask<Real> holds =
        is_stable_between(problem, 0.5 * shortest, shortest, point.input(strain()), valid);
    const Outputs out(point, status_of<Real>(valid, valid), Real(code(Mode::none)));
    out.whole(is_stable, select(holds, Real(1.0), Real(0.0)));
  }
};

}  // namespace bucklemap::detail
