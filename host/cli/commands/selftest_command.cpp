#include <cstdio>

#include <fmt/format.h>

#include "host/cli/commands.hpp"
#include "host/run/backends/backends.hpp"
#include "host/run/backends/selftest.hpp"

namespace bucklemap::detail {

int run_selftest(const Arguments& /*arguments*/) {
  bool passed = true;
  std::vector<std::unique_ptr<Backend>> backends = cpu_backends();
  Gpus gpus = open_gpus();
  if (gpus.backend) backends.push_back(std::move(gpus.backend));
  for (const auto& backend : backends) {
    selftest(*backend, SelftestDepth::full, [&](const SelftestCheck& check) {
      fmt::print("{:<12} {:<50} {:<7} error {:.1e}, allowed {}\n", backend->name(), check.name,
                 check.passed() ? "ok" : "FAILED", check.error,
                 check.allowed > 0 ? fmt::format("{:.0e}", check.allowed) : "none");
      // A later check may hang a faulty GPU, and this line must be seen all the same.
      std::fflush(stdout);
      passed = passed && check.passed();
    });
  }
  if (!gpus.absence.empty()) gpus.unusable.push_back(gpus.absence);
  for (const std::string& reason : gpus.unusable)
    fmt::print("{:<12} skipped: {}\n", "cuda", reason);
  return passed ? exit_done : exit_failed;
}

}  // namespace bucklemap::detail
