#include "host/run/backends/backends.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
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

/// A fast disk writes at this rate.
constexpr double stored_bytes_per_second = 2e9;

/// Each device takes it once in a process, or twice if a later job is the first that is deep.
void require_selftest_once(const Backend& gpu, const Workload& work) {
  static std::mutex mutex;
  static std::map<int, SelftestDepth> passed;
  const SelftestDepth depth = work.is_deep ? SelftestDepth::quick : SelftestDepth::shallow;
  const std::scoped_lock lock(mutex);
  const std::vector<int> devices = gpu.devices();
  const auto has_passed = [depth](int device) {
    return passed.contains(device) && passed.at(device) >= depth;
  };
  if (std::ranges::all_of(devices, has_passed)) return;
  require_selftest(gpu, depth);
  for (const int device : devices) passed[device] = depth;
}

/// All of those `chosen` or, if `only` is not negative, that one of them, counting round.
void open_some(Gpus& gpus, std::vector<Gpu> chosen, const Compute& compute, int only) {
  if (only > 0 && !chosen.empty())
    std::ranges::rotate(chosen, chosen.begin() + only % std::ssize(chosen));
  open_gpus(gpus, chosen, compute.threads, only >= 0 ? 1 : chosen.size());
}

/// What `auto` does, for a job that is long enough to look for a GPU.
class GpuChoice {
 public:
  GpuChoice(const Compute& compute, const Workload& work, const Backend& cpu, int only_gpu)
      : compute_(compute),
        work_(work),
        cpu_(cpu),
        only_gpu_(only_gpu),
        has_trial_(work.trial &&
                   work.core_seconds >= least_seconds_for_a_trial * cpu.worker_count()),
        gpus_(find_gpus()) {}

  /// Null if the CPU is better.
  std::unique_ptr<Backend> choose() {
    std::string reason;
    try {
      reason = gpus_.found.empty() ? "" : why_the_cpu_is_better();
    } catch (const GpuFault& fault) {
      reason = fault.what();
    }
    if (has_gpu_device_file() && reason.empty()) reason = gpus_.absence;
    for (const std::string& unusable : gpus_.unusable) notify(compute_, unusable + ".");
    if (reason.empty()) return std::move(gpus_.backend);
    notify(compute_, "The GPU is not used: " + reason + ".");
    return nullptr;
  }

 private:
  /// Nothing if it is not. No GPU's memory is taken while anything else can decide.
  std::string why_the_cpu_is_better() {
    if (!has_trial_ && !work_.stays_on_device)
      return "the host would lay out each point, and this job is too short to try it on";
    const double cpu_seconds =
        has_trial_ ? work_.trial(cpu_) : work_.core_seconds / cpu_.worker_count();
    if (cpu_seconds < work_.stored_bytes / stored_bytes_per_second)
      return "the CPU solves this job as fast as a disk can take it";

    // The weak would only hold the host's threads back from the strong.
    std::vector<Gpu> weak;
    std::vector<Gpu> strong;
    for (const Gpu& gpu : gpus_.found) (gpu.is_weak ? weak : strong).push_back(gpu);
    open(strong);
    if (!gpus_.backend && !weak.empty() && !has_trial_)
      return "its double precision is weak, and this job is too short to try it on";
    if (!gpus_.backend) open(weak);
    if (!gpus_.backend) return "";

    require_selftest_once(*gpus_.backend, work_);
    const double ratio = has_trial_ ? work_.trial(*gpus_.backend) / cpu_seconds : 0;
    return ratio < 1 ? ""
                     : fmt::format("it took {:.2g} times as long as the CPU in a trial", ratio);
  }

  void open(const std::vector<Gpu>& chosen) { open_some(gpus_, chosen, compute_, only_gpu_); }

  const Compute& compute_;
  const Workload& work_;
  const Backend& cpu_;
  int only_gpu_;
  bool has_trial_;
  Gpus gpus_;
};

std::unique_ptr<Backend> choose_faster(const Compute& compute, const Workload& work,
                                       std::unique_ptr<Backend> cpu, int only_gpu) {
  if (!is_worth_a_gpu(work, *cpu)) return cpu;
  std::unique_ptr<Backend> gpu = GpuChoice(compute, work, *cpu, only_gpu).choose();
  if (!gpu) return cpu;
  return with_fallback(std::move(gpu), std::move(cpu), [compute](const GpuFault& fault) {
    notify(compute, fmt::format("{}. The CPU does the rest.", fault.what()));
  });
}

std::unique_ptr<Backend> require_gpu(const Compute& compute, const Workload& work, int only_gpu) {
  Gpus gpus = find_gpus();
  open_some(gpus, gpus.found, compute, only_gpu);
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
    require_selftest_once(*gpus.backend, work);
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
  if (compute.backend == "cuda") return require_gpu(compute, work, only_gpu);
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
