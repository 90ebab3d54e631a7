#include "bench/benchmarks.hpp"
#include "host/file/result_writer.hpp"
#include "host/run/backends/backends.hpp"
#include "host/run/tiles/tile_exchange.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

/// Writes the same data, but marks nothing as pending and computes no checksum.
class UnsafeFile final : public TileExchange {
 public:
  UnsafeFile(const Layout& layout, const std::filesystem::path& path)
      : writer(path, layout, true, Packing::contiguous), points_(layout.points()) {}

  Tile claim(std::uint64_t points) override {
    const std::uint64_t first = std::min(next_.fetch_add(points), points_);
    return {first, std::min(points, points_ - first)};
  }
  void deliver(PackedTile& packed, const Tally& /*tally*/) override { writer.write(packed); }
  std::uint64_t claimed() const { return std::min(next_.load(), points_); }

  ResultWriter writer;

 private:
  std::uint64_t points_;
  std::atomic<std::uint64_t> next_ = 0;
};

void unsafe_sweep(const Config& config, const std::filesystem::path& output) {
  const auto backend = choose_backend({.backend = "cpu"});
  const SweepPlan plan(config);
  UnsafeFile file(plan.layout, output);
  const auto flush = [&file] {
    file.writer.flush_before(file.claimed());
    return true;
  };
  run_on_threads(
      backend->worker_count(),
      [&](int index, const std::atomic<bool>& stop) {
        solve_tiles(plan, *backend, index, 0, file, stop);
      },
      flush);
  file.writer.finish([] { return true; });
}

}  // namespace

Figures crash_safety(const Config& config, const std::filesystem::path& output) {
  Figures rates;
  const auto race = [&](const char* name, const auto& work) {
    rates[name] = max(rates[name], 1 / seconds_of(work));
    std::filesystem::remove(output);
  };
  // In turns, so that both meet the same disturbances.
  for (int run = 0; run < 4; ++run) {
    race("safe", [&] { sweep(config, output, {{.backend = "cpu"}}); });
    race("unsafe", [&] { unsafe_sweep(config, output); });
  }
  return rates;
}

}  // namespace bucklemap::detail
