#include "host/run/sweep/sweep.hpp"

#include "host/run/sweep/resumable_file.hpp"
#include "host/run/tiles/stopwatch.hpp"
#include "host/text/messages.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

/// Hands out tiles in an order that covers the plan evenly, and discards their results.
class Rehearsal final : public TileExchange {
 public:
  explicit Rehearsal(const Layout& layout) : layout_(layout) {}

  Tile claim(std::uint64_t points) override {
    constexpr double golden = 0.6180339887498949;
    const std::uint64_t blocks =
        std::clamp<std::uint64_t>(points / layout_.block_points, 1, layout_.blocks());
    const double place = std::fmod(golden * static_cast<double>(++claims_), 1.0);
    const auto block =
        static_cast<std::uint64_t>(place * static_cast<double>(layout_.blocks() - blocks + 1));
    const std::uint64_t first = block * layout_.block_points;
    return {first, std::min(blocks * layout_.block_points, layout_.points() - first)};
  }
  void deliver(PackedTile& packed, const Tally& /*tally*/) override {
    points_ += packed.tile().count;
  }

  double points() const { return static_cast<double>(points_); }

 private:
  const Layout& layout_;
  std::atomic<std::uint64_t> claims_ = 0;
  std::atomic<std::uint64_t> points_ = 0;
};

}  // namespace

SweepSummary sweep_on(const Backend& backend, SweepPlan& plan, const std::filesystem::path& output,
                      const SweepOptions& options, const Dispatcher& dispatcher) {
  const Stopwatch watch;
  plan.record_backend(backend.name());
  const std::uint64_t points = plan.layout.points();
  ResumableFile file(plan);
  std::uint64_t shown = 0;
  const auto tick = [&] {
    return !options.compute.on_progress || options.compute.on_progress({shown, points});
  };
  file.open(output, options, tick);
  const std::uint64_t resumed = file.points_done();

  const auto work = [&](int index, const std::atomic<bool>& stop) {
    if (index == backend.worker_count()) return dispatcher(plan, file, stop);
    solve_tiles(plan, backend, index, options.tile_points, file, stop);
  };
  const auto tick_and_flush = [&] {
    file.flush();
    shown = file.points_done();
    return tick();
  };
  if (!run_on_threads(backend.worker_count() + (dispatcher ? 1 : 0), work, tick_and_flush) ||
      file.points_done() < points) {
    throw Interrupted(
        fmt::format("stopped with {} of {} points in {}. Run the same command to resume.",
                    with_commas(file.points_done()), with_commas(points), output.string()));
  }
  shown = points;
  file.finish(tick);
  return {
      points, resumed, watch.seconds(), backend.name(), file.tally().modes, file.tally().statuses};
}

double estimate_seconds(const SweepPlan& plan, const Backend& backend) {
  const Stopwatch watch;
  Rehearsal rehearsal(plan.layout);
  run_on_threads(
      backend.worker_count(),
      [&](int index, const std::atomic<bool>& stop) {
        solve_tiles(plan, backend, index, 0, rehearsal, stop);
      },
      [&] { return watch.seconds() < 0.4 || rehearsal.points() == 0; });
  return watch.seconds() * static_cast<double>(plan.layout.points()) / rehearsal.points();
}

Workload workload_of(const SweepPlan& plan) {
  return Workload::of(*plan.study.model, plan.layout.points(),
                      [&plan](const Backend& backend) { return estimate_seconds(plan, backend); });
}

}  // namespace bucklemap::detail
