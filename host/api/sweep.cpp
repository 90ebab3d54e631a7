#include "host/run/sweep.hpp"

#include <bucklemap/bucklemap.hpp>

#include "host/run/backends.hpp"

namespace bucklemap {

std::string_view version() { return BUCKLEMAP_VERSION; }

SweepSummary sweep(const Config& config, const std::filesystem::path& output,
                   const SweepOptions& options) {
  return detail::sweep_on(*detail::choose_backend(options.compute), config, output, options);
}

}  // namespace bucklemap
