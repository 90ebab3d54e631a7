#include "host/model/plan/curve_sharing.hpp"

#include <numeric>

namespace bucklemap::detail {

void CurveSharing::number_sections(const Tile& points, std::vector<std::uint64_t>& numbers) const {
  numbers.resize(numbers.size() + points.count);
  const std::span<std::uint64_t> added = std::span(numbers).last(points.count);
  // A run has one section if the length is the fastest axis, and otherwise has one length.
  const std::uint64_t period = axis_.stride == 1 ? axis_.lengths : axis_.stride;
  for (std::size_t row = 0; row < added.size();) {
    const std::uint64_t point = points.first + row;
    const auto run = added.subspan(row, std::min(added.size() - row, period - point % period));
    if (axis_.stride == 1) std::ranges::fill(run, axis_.section_of(point));
    if (axis_.stride > 1) std::iota(run.begin(), run.end(), axis_.section_of(point));
    row += run.size();
  }
}

}  // namespace bucklemap::detail
