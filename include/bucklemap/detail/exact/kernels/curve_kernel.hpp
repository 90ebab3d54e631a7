#pragma once

#include <bucklemap/detail/exact/search/octave_tracer.hpp>
#include <bucklemap/detail/kernel.hpp>

namespace bucklemap::detail {

/// Traces the signature curves that the kernel `Members` can share. A row is one octave of one
/// section. Its first inputs are those of the section's longest member, whose length comes first.
template <class Members>
struct CurveKernel {
  /// These follow the member's inputs.
  enum Input : unsigned char {
    /// The length of the section's shortest member.
    shortest,
    /// 2 to the power of the octave's number.
    octave_scale,
    own_inputs
  };

  Members members;

  BUCKLEMAP_INLINE int input(Input own) const { return members.input_count() + own; }
  BUCKLEMAP_INLINE int input_count() const { return input(own_inputs); }
  BUCKLEMAP_INLINE static int output_count() { return first_result_column + CurveLayout::entries; }
  BUCKLEMAP_INLINE int scratch_count() const { return members.scratch_count(); }

  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    members.with_problem(point, [&](const auto& problem, const Mask<Real>& valid) {
      const auto own = [&](Input which) {
        return select(valid, point.input(input(which)), Real(1.0));
      };
      // A little beyond the longest member, so that rounding cannot leave that one out.
      const Real first = max(0.999 * problem.theta(Real(1.0)), Real(CurveLayout::least_theta));
      const Outputs out(point, status_of<Real>(valid, valid), Real(code(Mode::none)));
      OctaveTracer<Real, std::remove_cvref_t<decltype(problem)>>(problem, first * own(octave_scale),
                                                                 pi / own(shortest))
          .trace(out.ok, own(octave_scale) >= 1.0 * (1 << (CurveLayout::octaves - 1)),
                 [&](int entry, const Real& value) {
                   point.output(first_result_column + entry, value);
                 });
    });
  }
};

}  // namespace bucklemap::detail
