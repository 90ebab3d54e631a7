#include "host/run/backends.hpp"

#include <algorithm>
#include <mutex>

#include "host/run/selftest.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::unique_ptr<Backend> choose_cpu(const Compute& compute) {
  constexpr int max_threads = 4096;
  if (compute.threads < 0 || compute.threads > max_threads) {
    refuse("threads", "{} is out of range. Give 1 to {}, or 0 for every core.", compute.threads,
           max_threads);
  }
  const std::vector<std::string> sets = instruction_sets();
  if (compute.simd != "auto" && std::ranges::find(sets, compute.simd) == sets.end()) {
    refuse("simd", "this CPU cannot run {}. Choose auto, {}.", in_quotes(compute.simd),
           listed(sets));
  }
  return make_cpu_backend(compute.simd == "auto" ? sets.front() : compute.simd, compute.threads);
}

}  // namespace

std::unique_ptr<Backend> choose_backend(const Compute& compute, int only_gpu) {
  std::unique_ptr<Backend> cpu = choose_cpu(compute);
  if (compute.backend == "cpu") return cpu;
  if (compute.backend != "auto" && compute.backend != "cuda") {
    refuse("backend", "{} is unknown. Choose auto, cpu or cuda.", in_quotes(compute.backend));
  }
  if (const std::string reason = why_no_cuda(); !reason.empty()) {
    if (compute.backend == "auto") return cpu;
    throw std::runtime_error("no GPU can be used: " + reason + ". Use --backend cpu.");
  }
  std::unique_ptr<Backend> gpu = make_cuda_backend(only_gpu);
  static std::once_flag tested;
  std::call_once(tested, require_selftest, *gpu);
  return gpu;
}

std::vector<std::unique_ptr<Backend>> available_backends() {
  std::vector<std::unique_ptr<Backend>> backends;
  for (const std::string& set : instruction_sets()) backends.push_back(make_cpu_backend(set, 0));
  if (why_no_cuda().empty()) backends.push_back(make_cuda_backend());
  return backends;
}

}  // namespace bucklemap::detail
