#include "host/run/tiles/shared_roots.hpp"

namespace bucklemap::detail {

SharedRoots::SharedRoots(const Sharing& sharing, const Grid& grid)
    : sharing_(sharing),
      stride_(grid.axis(sharing.parameter).stride),
      length_(grid.axis(sharing.parameter).length),
      roots_(std::min(capacity, grid.points() / length_)),
      half_waves_(roots_.size()) {}

template <class Visit>
void SharedRoots::for_each_slot(const Tile& points, const Visit& visit) const {
  for (std::size_t row = 0; row < points.count;) {
    const std::uint64_t point = points.first + row;
    const std::uint64_t run =
        std::min<std::uint64_t>(points.count - row, stride_ - point % stride_);
    const std::uint64_t slot = point / (stride_ * length_) * stride_ + point % stride_;
    for (std::uint64_t i = 0; i < run && slot + i < roots_.size(); ++i) visit(row + i, slot + i);
    row += run;
  }
}

void SharedRoots::recall(const Tile& points, std::size_t first_row, TileWork& tile) const {
  const std::span<double> roots = tile[sharing_.known_root].subspan(first_row);
  const std::span<double> waves = tile[sharing_.known_half_waves].subspan(first_row);
  for_each_slot(points, [&](std::size_t row, std::uint64_t slot) {
    waves[row] = half_waves_[slot].load(std::memory_order_acquire);
    roots[row] = roots_[slot].load(std::memory_order_relaxed);
  });
}

void SharedRoots::remember(const Tile& points, std::size_t first_row, const TileWork& tile) const {
  const std::span<const double> roots = tile[sharing_.root].subspan(first_row);
  const std::span<const double> waves = tile[sharing_.half_waves].subspan(first_row);
  for_each_slot(points, [&](std::size_t row, std::uint64_t slot) {
    if (waves[row] == 0 || half_waves_[slot].load(std::memory_order_relaxed) != 0) return;
    roots_[slot].store(roots[row], std::memory_order_relaxed);
    half_waves_[slot].store(static_cast<std::int32_t>(waves[row]), std::memory_order_release);
  });
}

}  // namespace bucklemap::detail
