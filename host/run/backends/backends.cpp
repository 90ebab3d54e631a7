#include "host/run/backends/backends.hpp"

#include <algorithm>
#include <filesystem>
#include <mutex>

#include "host/run/backends/fallback.hpp"
#include "host/run/backends/selftest.hpp"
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

/// A GPU takes a good part of a second to start and to pass its self-test, and a trial takes more.
constexpr double least_seconds = 1;
constexpr double least_seconds_for_a_trial = 10;

void notify(const Compute& compute, const std::string& notice) {
  if (compute.on_notice) compute.on_notice(notice);
}

void require_selftest_once(const Backend& gpu) {
  static std::mutex mutex;
  static bool has_passed = false;
  const std::scoped_lock lock(mutex);
  if (!has_passed) require_selftest(gpu);
  has_passed = true;
}

/// Nothing if the GPU should be used.
std::string why_the_cpu_is_better(const Gpus& gpus, const Backend& cpu, const Workload& work) {
  if (gpus.are_weak && !work.trial)
    return "its double precision is weak. To try it all the same, give --backend cuda";
  if (gpus.are_weak && work.core_seconds < least_seconds_for_a_trial * cpu.worker_count()) {
    return "its double precision is weak, and this job is too short to try it on";
  }
  try {
    require_selftest_once(*gpus.backend);
    const double ratio = gpus.are_weak ? work.trial(*gpus.backend) / work.trial(cpu) : 0;
    return ratio < 1 ? ""
                     : fmt::format("it took {:.2g} times as long as the CPU in a trial", ratio);
  } catch (const GpuFault& fault) {
    return fault.what();
  }
}

std::unique_ptr<Backend> choose_faster(const Compute& compute, const Workload& work,
                                       std::unique_ptr<Backend> cpu, int only_gpu) {
  if (!is_worth_a_gpu(work, *cpu)) return cpu;
  Gpus gpus = open_gpus(compute.threads, only_gpu);
  for (const std::string& reason : gpus.unusable) notify(compute, reason + ".");
  if (!gpus.backend) {
    if (!gpus.absence.empty() && has_gpu_device_file())
      notify(compute, "The GPU is not used: " + gpus.absence + ".");
    return cpu;
  }
  if (const std::string reason = why_the_cpu_is_better(gpus, *cpu, work); !reason.empty()) {
    notify(compute, "The GPU is not used: " + reason + ".");
    return cpu;
  }
  return with_fallback(std::move(gpus.backend), std::move(cpu), [compute](const GpuFault& fault) {
    notify(compute, fmt::format("{}. The CPU does the rest.", fault.what()));
  });
}

std::unique_ptr<Backend> require_gpu(const Compute& compute, int only_gpu) {
  Gpus gpus = open_gpus(compute.threads, only_gpu);
  if (!gpus.backend) {
    throw std::runtime_error(fmt::format("no GPU can be used: {}{}. Use --backend cpu.",
                                         gpus.absence, fmt::join(gpus.unusable, "; ")));
  }
  for (const std::string& reason : gpus.unusable) notify(compute, reason + ".");
  const auto give_up = [](const GpuFault& fault) {
    throw std::runtime_error(
        fmt::format("{}. Run it again with --backend cpu; a sweep resumes.", fault.what()));
  };
  try {
    require_selftest_once(*gpus.backend);
  } catch (const GpuFault& fault) {
    give_up(fault);
  }
  return with_fallback(std::move(gpus.backend), nullptr, give_up);
}

}  // namespace

bool is_worth_a_gpu(const Workload& work, const Backend& cpu) {
  return !work.host_solver && work.core_seconds >= least_seconds * cpu.worker_count();
}

bool has_gpu_device_file() {
  std::error_code ignored;
  return std::filesystem::exists("/dev/nvidiactl", ignored);
}

std::unique_ptr<Backend> choose_backend(const Compute& compute, const Workload& work,
                                        int only_gpu) {
  std::unique_ptr<Backend> cpu = choose_cpu(compute);
  if (compute.backend == "cpu") return cpu;
  if (compute.backend == "cuda" && work.host_solver) {
    refuse("backend", "a config with this {} is solved on the CPU alone. Choose auto or cpu.",
           in_quotes(work.host_solver->key));
  }
  if (compute.backend == "cuda") return require_gpu(compute, only_gpu);
  if (compute.backend != "auto")
    refuse("backend", "{} is unknown. Choose auto, cpu or cuda.", in_quotes(compute.backend));
  return choose_faster(compute, work, std::move(cpu), only_gpu);
}

std::vector<std::unique_ptr<Backend>> cpu_backends() {
  std::vector<std::unique_ptr<Backend>> backends;
  for (const std::string& set : instruction_sets()) backends.push_back(make_cpu_backend(set, 0));
  return backends;
}

}  // namespace bucklemap::detail
