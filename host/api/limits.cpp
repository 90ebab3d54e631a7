#include <bucklemap/limits.hpp>

#include "host/limits/limit_search.hpp"
#include "host/run/backends/backends.hpp"
#include "host/run/tiles/stopwatch.hpp"

namespace bucklemap {

ResultTable limits(const Config& config, const LimitOptions& options) {
  using namespace detail;
  const LimitSearch search(config, options);
  const auto trial = [&search](const Backend& backend) {
    const Stopwatch watch;
    std::optional<double> seconds;
    search.run(backend, [&](const Progress& lines) {
      if (watch.seconds() < trial_seconds || lines.done == 0) return true;
      seconds =
          watch.seconds() * static_cast<double>(lines.total) / static_cast<double>(lines.done);
      return false;
    });
    return seconds.value_or(watch.seconds());
  };
  Workload work = Workload::of(search.model(), search.starting_points(), trial);
  work.stays_on_device = search.model().traits().on_device.has_value();
  std::optional<ResultTable> table =
      search.run(*choose_backend(options.compute, work), options.compute.on_progress);
  if (!table) throw Interrupted("stopped.");
  return std::move(*table);
}

}  // namespace bucklemap
