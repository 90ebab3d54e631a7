#include "host/run/sweep/sweep.hpp"

#include <bucklemap/bucklemap.hpp>

#include "host/file/result_reader.hpp"
#include "host/run/backends/backends.hpp"

namespace bucklemap {

std::string_view version() { return BUCKLEMAP_VERSION; }

SweepSummary sweep(const Config& config, const std::filesystem::path& output,
                   const SweepOptions& options) {
  detail::SweepPlan plan(config, options.shard);
  return sweep_on(*choose_backend(options.compute, workload_of(plan)), plan, output, options);
}

Progress inspect(const std::filesystem::path& result) {
  const detail::ResultReader reader(result);
  const std::uint64_t points = reader.layout().points();
  return {reader.layout().whole("complete") == 1 ? points : reader.points_done(), points};
}

}  // namespace bucklemap
