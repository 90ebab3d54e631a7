#include "host/run/backends/fallback.hpp"

#include <atomic>

namespace bucklemap::detail {
namespace {

/// What a back end shares with its workers, which may outlive it.
struct Fallback {
  std::unique_ptr<Backend> gpu, cpu;
  std::function<void(const GpuFault&)> on_fault;
  std::atomic<bool> has_fallen = false;

  /// False if the GPU has not done it.
  bool on_gpu(const std::function<void()>& work) {
    if (has_fallen) return false;
    try {
      work();
      return true;
    } catch (const GpuFault& fault) {
      if (!cpu || !has_fallen.exchange(true)) on_fault(fault);
      return false;
    }
  }
};

class FallbackWorker final : public Worker {
 public:
  FallbackWorker(std::shared_ptr<Fallback> shared, int index)
      : shared_(std::move(shared)),
        gpu_(index < shared_->gpu->worker_count() ? shared_->gpu->make_worker(index) : nullptr),
        cpu_(shared_->cpu ? shared_->cpu->make_worker(0) : nullptr) {}

  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    if (!shared_->on_gpu([&] { gpu_->run(kernel, inputs, outputs); }))
      cpu_->run(kernel, inputs, outputs);
  }
  void run_sharing(const AnyKernel& kernel, const Columns& inputs, Columns& outputs,
                   const TileSections& sections) override {
    if (!shared_->on_gpu([&] { gpu_->run_sharing(kernel, inputs, outputs, sections); }))
      cpu_->run_sharing(kernel, inputs, outputs, sections);
  }
  bool can_sweep() const override { return !shared_->has_fallen; }
  bool sweep(const WholeSweep& sweep, std::size_t rows) override {
    return is_done_by_gpu([&] { return gpu_->sweep(sweep, rows); });
  }
  bool reduce(const WholeSweep& sweep, const ReducingTask& task, Summaries& summaries) override {
    return is_done_by_gpu([&] { return gpu_->reduce(sweep, task, summaries); });
  }
  bool find_crossings(const WholeSweep& sweep, const CrossingTask& task,
                      std::vector<Crossing>& crossings) override {
    return is_done_by_gpu([&] { return gpu_->find_crossings(sweep, task, crossings); });
  }
  std::span<std::uint64_t> tile_memory(std::size_t words) override {
    std::span<std::uint64_t> lent;
    shared_->on_gpu([&] { lent = gpu_->tile_memory(words); });
    return lent;
  }

 private:
  bool is_done_by_gpu(const std::function<bool()>& job) {
    bool is_done = false;
    shared_->on_gpu([&] { is_done = job(); });
    return is_done;
  }

  std::shared_ptr<Fallback> shared_;
  /// A worker that joins after the fault has no part of the GPU.
  std::unique_ptr<Worker> gpu_, cpu_;
};

class FallbackBackend final : public Backend {
 public:
  explicit FallbackBackend(std::shared_ptr<Fallback> shared) : shared_(std::move(shared)) {}

  std::string name() const override { return shared_->gpu->name(); }
  int worker_count() const override { return at_work().worker_count(); }
  std::vector<int> devices() const override { return at_work().devices(); }
  std::size_t tile_points(std::size_t of_a_core) const override {
    return at_work().tile_points(of_a_core);
  }
  std::unique_ptr<Worker> make_worker(int index) const override {
    return std::make_unique<FallbackWorker>(shared_, index);
  }

 private:
  const Backend& at_work() const { return shared_->has_fallen ? *shared_->cpu : *shared_->gpu; }

  std::shared_ptr<Fallback> shared_;
};

}  // namespace

std::unique_ptr<Backend> with_fallback(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu,
                                       std::function<void(const GpuFault&)> on_fault) {
  const auto shared = std::make_shared<Fallback>();
  shared->gpu = std::move(gpu);
  shared->cpu = std::move(cpu);
  shared->on_fault = std::move(on_fault);
  return std::make_unique<FallbackBackend>(shared);
}

}  // namespace bucklemap::detail
