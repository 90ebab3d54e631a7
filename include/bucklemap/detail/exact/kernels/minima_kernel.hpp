#pragma once

#include <bucklemap/detail/exact/kernels/job.hpp>
#include <bucklemap/detail/exact/search/signature.hpp>

namespace bucklemap::detail {

/// Every minimum of the signature curve, from long waves to short. It has the exact kernel's
/// inputs.
struct MinimaKernel {
  enum class Entry : unsigned char { strain, half_wave, mode, local, distortional, overall, count };
  /// More dips than this give the status `no_root`. A slot that holds none has a strain of NaN.
  static constexpr int slots = 128;

  ExactJob job;

  BUCKLEMAP_INLINE static int entry(int slot, Entry which) {
    return first_result_column + slot * static_cast<int>(Entry::count) + static_cast<int>(which);
  }
  BUCKLEMAP_INLINE int input_count() const { return job.input_count(); }
  BUCKLEMAP_INLINE static int output_count() { return entry(slots, Entry::strain); }
  BUCKLEMAP_INLINE int scratch_count() const { return job.scratch_count(); }

  template <class Point>
  BUCKLEMAP_OUTLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(ExactJob::length));
    const auto problem = job.problem_of(point, valid);
    for (int i = first_result_column; i < output_count(); ++i) point.output(i, Real(not_a_number));

    Minima minima(problem, valid);
    Mask<Real> sound = valid;
    CurvePoint<Real> minimum = no_point<Real>();
    for (int slot = 0; minima.next({}, minimum); ++slot) {
      const Mask<Real> exists = is_finite(minimum.load);
      if (slot >= slots) sound = sound && !exists;
      if (slot >= slots || !any(exists)) continue;
      const auto write = [&](Entry which, const Real& value) {
        point.output(entry(slot, which), number_or_nan(exists, value));
      };
      write(Entry::strain, minimum.load);
      write(Entry::half_wave, pi / sqrt(minimum.theta2));
      if (!job.names_mode) continue;
      const Shares<Real> shares = name_minimum(problem, minimum);
      sound = sound && (is_finite(shares.named.margin) || !exists);
      write(Entry::mode, shares.named.mode);
      write(Entry::local, shares.local);
      write(Entry::distortional, shares.distortional);
      write(Entry::overall, shares.overall);
    }
    const Outputs out(point, status_of<Real>(valid, sound && minima.sound()),
                      Real(code(Mode::none)));
  }
};

}  // namespace bucklemap::detail
