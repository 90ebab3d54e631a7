#include <sched.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "kernels/backend.hpp"
#include "kernels/cpu/alike_rows.hpp"
#include "kernels/cpu/launch.hpp"
#include "kernels/cpu/tile_curves.hpp"

namespace bucklemap::detail {
namespace {

struct InstructionSet {
  std::string name;
  Launcher* launch;
};

std::vector<InstructionSet> usable_sets() {
  std::vector<InstructionSet> sets;
#if defined(BUCKLEMAP_SCALAR_ONLY)
#elif defined(__x86_64__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back({"avx512", bucklemap_launch_avx512});
  }
  if (avx2) sets.push_back({"avx2", bucklemap_launch_avx2});
  sets.push_back({"sse2", bucklemap_launch_sse2});
#elif defined(__aarch64__)
  sets.push_back({"neon", bucklemap_launch_neon});
#endif
  sets.push_back({"scalar", bucklemap_launch_scalar});
  return sets;
}

/// Respects the affinity that a batch system or `taskset` has set.
int usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

class CpuWorker final : public Worker {
 public:
  explicit CpuWorker(Launcher* launch) : launch_(launch) {}

  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    const std::vector<std::size_t> order = alike_rows(kernel, inputs);
    if (order.empty()) return run_in_order(kernel, inputs, outputs);
    sorted_inputs_.resize(inputs.count(), order.size());
    sorted_outputs_.resize(outputs.count(), order.size());
    for (std::size_t i = 0; i < inputs.count(); ++i) {
      for (std::size_t row = 0; row < order.size(); ++row)
        sorted_inputs_[i][row] = inputs[i][order[row]];
    }
    run_in_order(kernel, sorted_inputs_, sorted_outputs_);
    for (std::size_t i = 0; i < sizes_of(kernel).outputs; ++i) {
      for (std::size_t row = 0; row < order.size(); ++row)
        outputs[i][order[row]] = sorted_outputs_[i][row];
    }
  }

  void run_sharing(const AnyKernel& kernel, const Columns& inputs, Columns& outputs,
                   const TileSections& sections) override {
    const std::optional<AnyKernel> tracer = curve_kernel_for(kernel);
    if (!tracer) return run(kernel, inputs, outputs);
    run_in_order(kernel, inputs, outputs, curves_.find(*tracer, inputs, sections, *this));
  }

 private:
  void run_in_order(const AnyKernel& kernel, const Columns& inputs, Columns& outputs,
                    const double* const* curves = nullptr) {
    scratch_.resize(sizes_of(kernel).scratch + 1);
    const TileView tile{inputs.data(),
                        outputs.data(),
                        inputs.rows(),
                        inputs.stride(),
                        scratch_.front().lanes.data(),
                        curves,
                        CurveStore::Page::sections};
    launch_(kernel, tile);
  }

  struct alignas(64) WidestPack {
    std::array<double, Columns::padding> lanes;
  };

  Launcher* launch_;
  std::vector<WidestPack> scratch_;
  Columns sorted_inputs_, sorted_outputs_;
  TileCurves curves_;
};

class CpuBackend final : public Backend {
 public:
  CpuBackend(InstructionSet set, int threads) : set_(std::move(set)), threads_(threads) {}

  std::string name() const override { return "cpu " + set_.name; }
  int worker_count() const override { return threads_; }
  std::unique_ptr<Worker> make_worker(int /*index*/) const override {
    return std::make_unique<CpuWorker>(set_.launch);
  }

 private:
  InstructionSet set_;
  int threads_;
};

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const InstructionSet& set : usable_sets()) names.push_back(set.name);
  return names;
}

std::unique_ptr<Backend> make_cpu_backend(const std::string& instruction_set, int threads) {
  for (const InstructionSet& set : usable_sets()) {
    if (set.name == instruction_set) {
      return std::make_unique<CpuBackend>(set, threads > 0 ? threads : usable_cores());
    }
  }
  throw std::logic_error("no launcher for " + instruction_set);
}

}  // namespace bucklemap::detail
