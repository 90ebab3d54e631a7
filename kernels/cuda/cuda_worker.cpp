#include "kernels/cuda/cuda_worker.hpp"

#include <chrono>
#include <utility>

#include <bucklemap/detail/exact/condensation/team.hpp>

#include "kernels/cuda/memory_parts.hpp"
#include "kernels/cuda/sweep_launch.hpp"

namespace bucklemap::detail {
namespace {

/// Under a watchdog, a kernel's launches start small and grow for as long as they stay short.
class Pace {
 public:
  explicit Pace(const Device& device)
      : rows_(device.has_watchdog ? device.multiprocessors : SIZE_MAX) {}

  /// Calls `launch(first, count)` for consecutive runs of at most `most` rows.
  template <class Launch>
  void in_launches(std::size_t rows, std::size_t most, const Launch& launch) {
    using namespace std::chrono_literals;
    for (std::size_t first = 0, count = 0; first < rows; first += count) {
      count = std::min({rows - first, most, rows_});
      const auto start = std::chrono::steady_clock::now();
      launch(first, count);
      if (rows_ == SIZE_MAX) continue;
      const auto time = std::chrono::steady_clock::now() - start;
      if (time < 150ms && count == rows_) rows_ *= 2;
      if (time > 500ms) rows_ = std::max<std::size_t>(count / 2, 1);
    }
  }

 private:
  std::size_t rows_;
};

/// The most threads that one section can keep busy.
int widest_team(const AnyKernel& kernel) {
  constexpr unsigned few_walls = 8;
  const auto* exact = std::get_if<ExactKernel>(&kernel);
  const auto* minima = std::get_if<MinimaKernel>(&kernel);
  const unsigned walls = exact != nullptr    ? exact->program.walls
                         : minima != nullptr ? minima->job.program.walls
                                             : 0;
  return walls < few_walls ? 1 : static_cast<int>(std::min(std::bit_floor(walls), 32U));
}

class CudaWorker final : public Worker {
 public:
  explicit CudaWorker(std::shared_ptr<Queue> queue)
      : queue_(std::move(queue)), paces_(std::variant_size_v<AnyKernel>, Pace(queue_->device())) {}

  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    const KernelSizes sizes = sizes_of(kernel);
    const int team = team_for(kernel, inputs.rows());
    const std::size_t most = rows_that_fit(
        {(sizes.inputs + sizes.outputs + scratch_for(kernel, team)) * sizeof(double),
         std::max(sizes.inputs, sizes.outputs) * sizeof(double), 3 * MemoryParts::alignment});
    if (most == 0) throw GpuFault("the GPU has too little free memory for this section");
    queue_->use([&] {
      paces_[kernel.index()].in_launches(inputs.rows(), most, [&](auto first, auto rows) {
        launch(kernel, team, inputs, outputs, first, rows);
      });
    });
  }

  bool can_sweep() const override { return true; }

  bool sweep(const WholeSweep& sweep, std::size_t rows) override {
    const int team = team_for(sweep.kernel, rows);
    const std::size_t most = rows_that_fit(footprint_of(sweep, scratch_for(sweep.kernel, team)));
    if (most == 0) return false;
    queue_->use([&] {
      paces_[sweep.kernel.index()].in_launches(rows, most, [&](auto first, auto count) {
        launch_sweep(*queue_, sweep, first, count, team);
      });
    });
    return true;
  }

  std::span<std::uint64_t> tile_memory() override {
    const std::size_t words = queue_->tile_memory().size() / sizeof(std::uint64_t);
    return {MemoryParts(queue_->tile_memory()).take<std::uint64_t>(words), words};
  }

 private:
  /// Teams repeat some work, so they take only what the rows would leave idle.
  int team_for(const AnyKernel& kernel, std::size_t rows) const {
    const std::size_t spare =
        queue_->device().saturating_threads() / std::max<std::size_t>(rows, 1);
    return static_cast<int>(std::clamp<std::size_t>(std::bit_floor(spare), 1, widest_team(kernel)));
  }

  /// In doubles, for a row.
  static std::size_t scratch_for(const AnyKernel& kernel, int team) {
    const std::size_t own = sizes_of(kernel).scratch;
    return own == 0 ? 0 : team * (own + mailbox_size);
  }

  std::size_t rows_that_fit(const Footprint& needs) const {
    const auto rows_in = [&needs](std::span<std::byte> memory, std::size_t per_row) {
      return (memory.size() - std::min(memory.size(), needs.fixed)) / per_row;
    };
    return std::min(rows_in(queue_->memory(), needs.bytes_per_row),
                    rows_in(queue_->staging(), needs.staged_per_row));
  }

  void launch(const AnyKernel& kernel, int team, const Columns& inputs, Columns& outputs,
              std::size_t first, std::size_t rows) const {
    const KernelSizes sizes = sizes_of(kernel);
    auto* const staged = MemoryParts(queue_->staging()).take<double>(0);
    for (std::size_t i = 0; i < sizes.inputs; ++i)
      std::copy_n(&inputs[i][first], rows, staged + i * rows);

    MemoryParts memory(queue_->memory());
    auto* const uploaded = memory.take<double>(sizes.inputs * rows);
    const TileView tile{uploaded, memory.take<double>(sizes.outputs * rows), rows, rows,
                        memory.take<double>(0)};
    queue_->upload(uploaded, staged, sizes.inputs * rows * sizeof(double));
    queue_kernel(kernel, tile, Spread::on(*queue_, rows, team));
    queue_->download(staged, tile.outputs, sizes.outputs * rows * sizeof(double));
    queue_->wait();
    for (std::size_t i = 0; i < sizes.outputs; ++i)
      std::copy_n(staged + i * rows, rows, &outputs[i][first]);
  }

  std::shared_ptr<Queue> queue_;
  /// For each kind of kernel.
  std::vector<Pace> paces_;
};

}  // namespace

std::unique_ptr<Worker> make_cuda_worker(std::shared_ptr<Queue> queue) {
  return std::make_unique<CudaWorker>(std::move(queue));
}

}  // namespace bucklemap::detail
