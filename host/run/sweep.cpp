#include "host/run/sweep.hpp"

#include <chrono>
#include <mutex>

#include "host/file/result_writer.hpp"
#include "host/run/crew.hpp"
#include "host/run/sweep_plan.hpp"

namespace bucklemap::detail {

SweepSummary sweep_on(const Backend& backend, const Config& config,
                      const std::filesystem::path& output, const SweepOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  const SweepPlan plan(config, backend.name());
  const std::uint64_t points = plan.layout.points();
  std::atomic<std::uint64_t> done = 0;
  const auto tick = [&] {
    return !options.compute.on_progress || options.compute.on_progress({done, points});
  };
  const ResultWriter writer(output, plan.layout, options.force, tick);

  const std::uint64_t tile_points = plan.study.model->tile_points() * backend.tile_scale();
  std::atomic<std::uint64_t> next = 0;
  std::mutex mutex;
  Tally total;
  const auto work = [&](int index, const std::atomic<bool>& stop) {
    TileSolver solver(plan.study, backend.make_worker(index));
    PackedTile packed(plan.layout);
    for (std::uint64_t first = 0; !stop && (first = next.fetch_add(tile_points)) < points;) {
      packed.resize({first, std::min(tile_points, points - first)});
      const Tally tally = plan.compute(solver, packed);
      writer.write(packed);
      done += packed.tile().count;
      const std::scoped_lock lock(mutex);
      total += tally;
    }
  };
  if (!run_crew(backend.worker_count(), work, tick)) {
    throw Interrupted("stopped; " + output.string() + " is unfinished.");
  }
  writer.finish();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return {points, elapsed.count(), backend.name(), total.modes, total.statuses};
}

}  // namespace bucklemap::detail
