#include <fmt/format.h>

#include "host/cli/commands.hpp"
#include "host/run/backends.hpp"
#include "host/run/selftest.hpp"

namespace bucklemap::detail {

int run_selftest(const Arguments& /*arguments*/) {
  bool passed = true;
  for (const auto& backend : available_backends()) {
    for (const SelftestCheck& check : selftest(*backend, SelftestDepth::full)) {
      fmt::print("{:<12} {:<36} {:<7} error {:.1e}, allowed {:.0e}\n", backend->name(), check.name,
                 check.passed() ? "ok" : "FAILED", check.error, check.allowed);
      passed = passed && check.passed();
    }
  }
  if (const std::string reason = why_no_cuda(); !reason.empty()) {
    fmt::print("{:<12} skipped: {}\n", "cuda", reason);
  }
  return passed ? exit_done : exit_failed;
}

}  // namespace bucklemap::detail
