#include "host/run/sweep/sweep.hpp"

#include "host/run/backends/worker_task.hpp"
#include "host/run/sweep/resumable_file.hpp"
#include "host/run/tiles/stopwatch.hpp"
#include "host/text/messages.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

/// Hands out runs of tiles in an order that covers the plan evenly, and discards their results.
class Rehearsal final : public TileExchange {
 public:
  explicit Rehearsal(const SweepPlan& plan) : layout_(plan.layout) {
    // A shared curve repays its making only over all of its lengths.
    if (plan.shared_curves) {
      const auto [stride, lengths] = plan.shared_curves->axis();
      least_run_ = std::min<std::uint64_t>(stride * lengths, 1U << 20U) / plan.variants();
    }
  }

  Tile claim(std::uint64_t points) override {
    const std::scoped_lock lock(mutex_);
    if (next_block_ == end_block_) start_run(std::max(points, least_run_));
    const std::uint64_t blocks =
        std::clamp<std::uint64_t>(points / layout_.block_points, 1, end_block_ - next_block_);
    const std::uint64_t first =
        std::exchange(next_block_, next_block_ + blocks) * layout_.block_points;
    return {first, std::min(blocks * layout_.block_points, layout_.points() - first)};
  }
  void deliver(PackedTile& packed, const Tally& /*tally*/) override {
    points_ += packed.tile().count;
  }
  void count_variants(std::uint64_t variants) override { variants_ += variants; }

  double solved() const { return static_cast<double>(variants_ > 0 ? variants_ : points_); }

 private:
  void start_run(std::uint64_t points) {
    constexpr double golden = 0.6180339887498949;
    const std::uint64_t blocks =
        std::clamp<std::uint64_t>(points / layout_.block_points, 1, layout_.blocks());
    const double place = std::fmod(golden * static_cast<double>(++runs_), 1.0);
    next_block_ =
        static_cast<std::uint64_t>(place * static_cast<double>(layout_.blocks() - blocks + 1));
    end_block_ = next_block_ + blocks;
  }

  const Layout& layout_;
  std::uint64_t least_run_ = 0;
  std::mutex mutex_;
  std::uint64_t runs_ = 0, next_block_ = 0, end_block_ = 0;
  std::atomic<std::uint64_t> points_ = 0;
  std::atomic<std::uint64_t> variants_ = 0;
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
    return !options.compute.on_progress ||
           options.compute.on_progress({shown, plan.solved_points()});
  };
  file.open(output, options, tick);
  const std::uint64_t resumed = file.points_done();

  const ThreadTask task = worker_task_for(plan, backend, options.tile_points, file);
  const int dispatchers = dispatcher ? 1 : 0;
  const auto work = [&](int index, const std::atomic<bool>& stop) {
    if (index < dispatchers) return dispatcher(plan, file, stop);
    task(index - dispatchers, stop);
  };
  const auto tick_and_flush = [&] {
    file.flush();
    shown = std::max(file.points_done() * plan.variants(),
                     resumed * plan.variants() + file.variants_solved());
    return tick();
  };
  if (!run_on_threads([&] { return dispatchers + backend.worker_count(); }, work, tick_and_flush) ||
      file.points_done() < points) {
    file.pause();
    throw Interrupted(
        fmt::format("stopped with {} of {} points in {}. Run the same command to resume.",
                    with_commas(file.points_done()), with_commas(points), output.string()));
  }
  shown = plan.solved_points();
  file.finish(tick);
  return {
      points, resumed, watch.seconds(), backend.name(), file.tally().modes, file.tally().statuses};
}

double estimate_seconds(const SweepPlan& plan, const Backend& backend) {
  const Stopwatch watch;
  Rehearsal rehearsal(plan);
  run_on_threads(backend.worker_count(), worker_task_for(plan, backend, 0, rehearsal),
                 [&] { return watch.seconds() < trial_seconds || rehearsal.solved() == 0; });
  return watch.seconds() * static_cast<double>(plan.solved_points()) / rehearsal.solved();
}

Workload workload_of(const SweepPlan& plan) {
  Workload work =
      Workload::of(*plan.study.model, plan.solved_points(),
                   [&plan](const Backend& backend) { return estimate_seconds(plan, backend); });
  work.stays_on_device = plan.study.model->traits().on_device.has_value();
  work.stored_bytes = static_cast<double>(plan.layout.bytes());
  return work;
}

}  // namespace bucklemap::detail
