#pragma once

// What every back end knows of points that differ only in their length, and so share a signature
// curve. No result depends on whether a curve is shared, so each back end decides that for itself.

#include <optional>

#include "kernels/grid_axis.hpp"
#include "kernels/kernels.hpp"

namespace bucklemap::detail {

/// The axis of a grid along which only the length changes.
struct LengthAxis {
  /// The points from one length to the next.
  std::uint64_t stride = 1;
  std::uint64_t lengths = 1;

  /// Sections are numbered in the order that the points meet them.
  BUCKLEMAP_INLINE std::uint64_t section_of(std::uint64_t point) const {
    return point / (stride * lengths) * stride + point % stride;
  }
};

/// Both kernels that can share curves have the member's length as this input.
inline constexpr int length_column = 0;
static_assert(ChannelInputs::alpha == length_column && ExactJob::length == length_column);

/// Returns the kernel that traces the curves for this one, if it can use any.
inline std::optional<AnyKernel> curve_kernel_for(const AnyKernel& kernel) {
  if (const auto* channel = std::get_if<ExactChannelKernel>(&kernel))
    return CurveKernel<ExactChannelKernel>{*channel};
  const auto* exact = std::get_if<ExactKernel>(&kernel);
  if (exact == nullptr || !exact->has_length || exact->space != Space::whole) return {};
  return CurveKernel<ExactKernel>{{{.program = exact->program, .is_guided = false}}};
}

/// A curve repays its making once it serves about so many members. A plain channel's own search is
/// the cheaper.
inline std::uint64_t fewest_sharers(const AnyKernel& kernel) {
  return std::holds_alternative<ExactChannelKernel>(kernel) ? 64 : 24;
}

/// Calls `set(column, value)` for each input of one row of a curve kernel, which has so many.
/// `member(column)` reads the inputs of any member with that section.
template <class Read, class Set>
BUCKLEMAP_INLINE void write_octave(int inputs, int octave, const Interval& lengths,
                                   const Read& member, const Set& set) {
  using Curves = CurveKernel<ExactKernel>;
  const int first_own = inputs - Curves::own_inputs;
  for (int column = 0; column < first_own; ++column)
    set(column, column == length_column ? lengths.high : member(column));
  set(first_own + Curves::shortest, lengths.low);
  set(first_own + Curves::octave_scale, 1.0 * (1 << octave));
}

}  // namespace bucklemap::detail
