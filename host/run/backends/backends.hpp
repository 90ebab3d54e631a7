#pragma once

#include <bucklemap/compute.hpp>

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// About how long a trial runs.
inline constexpr double trial_seconds = 0.4;

/// What `auto` goes by.
struct Workload {
  /// Roughly, on one core. With 0 it stays on the CPU.
  double core_seconds = 0;
  /// Runs a brief part of it, and gives the seconds that the whole would take.
  std::function<double(const Backend&)> trial = {};
  std::optional<HostSolver> host_solver = {};
  /// Whether a GPU would lay out the points too, and leave the host next to nothing.
  bool stays_on_device = false;
  double stored_bytes = 0;
  /// Whether it may launch the kernels that have the largest stacks.
  bool is_deep = true;

  static Workload of(const Model& model, std::uint64_t points = 0,
                     std::function<double(const Backend&)> trial = {}) {
    // A model with no kernel in its plan launches what it likes.
    const std::vector<AnyKernel>& kernels = model.plan().kernels();
    return {.core_seconds = 3e-3 * static_cast<double>(points) /
                            static_cast<double>(model.traits().tile_points),
            .trial = std::move(trial),
            .host_solver = model.plan().host_solver(),
            .is_deep = kernels.empty() || std::ranges::any_of(kernels, is_deep_kernel)};
  }
};

/// Refuses one that this machine lacks. A GPU must first pass the short self-test.
std::unique_ptr<Backend> choose_backend(const Compute& compute, const Workload& work = {},
                                        int only_gpu = -1);

/// Whether `auto` would look for a GPU.
bool is_worth_a_gpu(const Workload& work, const Backend& cpu);

/// Whether the machine seems to have a GPU. It is found without the time that the driver takes.
bool has_gpu_device_file();

/// Every instruction set.
std::vector<std::unique_ptr<Backend>> cpu_backends();

}  // namespace bucklemap::detail
