#include "kernels/cuda/cuda_worker.hpp"

#include <utility>

#include "kernels/cuda/device_jobs.hpp"
#include "kernels/cuda/launch.hpp"
#include "kernels/cuda/memory_parts.hpp"
#include "kernels/cuda/named_range.hpp"
#include "kernels/cuda/sharing.hpp"
#include "kernels/cuda/teams.hpp"

namespace bucklemap::detail {
namespace {

class CudaWorker final : public Worker {
 public:
  explicit CudaWorker(std::shared_ptr<Queue> queue)
      : queue_(std::move(queue)), paces_(std::variant_size_v<AnyKernel>, Pace(*queue_)) {}

  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    run_rows(kernel, inputs, outputs, {});
  }
  void run_sharing(const AnyKernel& kernel, const Columns& inputs, Columns& outputs,
                   const TileSections& sections) override {
    run_rows(kernel, inputs, outputs, sections.numbers);
  }

  bool can_sweep() const override { return true; }

  bool sweep(const WholeSweep& sweep, std::size_t rows) override {
    return run_whole("sweep a tile", sweep_on_device, sweep, rows);
  }
  bool reduce(const WholeSweep& sweep, const ReducingTask& task, Summaries& summaries) override {
    return run_whole("reduce groups", reduce_on_device, sweep, task, summaries);
  }
  bool find_crossings(const WholeSweep& sweep, const CrossingTask& task,
                      std::vector<Crossing>& crossings) override {
    return run_whole("find limits", cross_on_device, sweep, task, crossings);
  }

  std::span<std::uint64_t> tile_memory(std::size_t words) override {
    const std::size_t bytes = words * sizeof(std::uint64_t);
    if (bytes > queue_->tile_memory().size())
      queue_->use([&] { queue_->reserve_tile_memory(bytes); });
    if (bytes > queue_->tile_memory().size()) return {};
    return {MemoryParts(queue_->tile_memory()).take<std::uint64_t>(words), words};
  }

 private:
  template <class Job, class... Arguments>
  bool run_whole(const char* name, const Job& job, const WholeSweep& sweep,
                 Arguments&... arguments) {
    const NamedRange range(name);
    bool is_done = false;
    queue_->use([&] { is_done = job(*queue_, paces_[sweep.kernel.index()], sweep, arguments...); });
    return is_done;
  }

  /// If there are any `sections`, each row has the number of its own.
  void run_rows(const AnyKernel& kernel, const Columns& inputs, Columns& outputs,
                std::span<const std::uint64_t> sections) {
    const NamedRange range("solve rows");
    const KernelSizes sizes = sizes_of(kernel);
    const int team = team_for(queue_->device(), kernel, inputs.rows());
    const std::size_t listed = sections.empty() ? 0 : sizeof(std::uint32_t);
    queue_->use([&] {
      const std::size_t most = queue_->reserve_rows(
          inputs.rows(),
          (sizes.inputs + sizes.outputs + scratch_for(kernel, team)) * sizeof(double) + listed +
              (sections.empty() ? 0 : sharing_bytes(kernel)),
          std::max(sizes.inputs, sizes.outputs) * sizeof(double) + listed,
          4 * MemoryParts::alignment + sharing_slack);
      if (most == 0) throw GpuFault("the GPU has too little free memory for this section");
      queue_->forget_tables();
      paces_[kernel.index()].in_launches(inputs.rows(), most, [&](auto first, auto rows) {
        launch(kernel, team, inputs, outputs, first, rows,
               sections.empty() ? sections : sections.subspan(first, rows));
      });
    });
  }

  void launch(const AnyKernel& kernel, int team, const Columns& inputs, Columns& outputs,
              std::size_t first, std::size_t rows, std::span<const std::uint64_t> sections) const {
    const KernelSizes sizes = sizes_of(kernel);
    MemoryParts staging(queue_->staging());
    auto* const staged = staging.take<double>(sizes.inputs * rows);
    for (std::size_t i = 0; i < sizes.inputs; ++i)
      std::copy_n(&inputs[i][first], rows, staged + i * rows);

    MemoryParts memory(queue_->memory());
    auto* const uploaded = memory.take<double>(sizes.inputs * rows);
    TileView tile{uploaded, memory.take<double>(sizes.outputs * rows), rows, rows,
                  memory.take<double>(scratch_for(kernel, team) * rows)};
    queue_->upload(uploaded, staged, sizes.inputs * rows * sizeof(double));
    if (!sections.empty()) {
      const RowSections listed = upload_sections(sections, staging, memory);
      queue_sharing(*queue_, kernel, team, listed, memory, tile);
    }
    queue_kernel(kernel, tile, Spread::on(*queue_, rows, team));
    queue_->download(staged, tile.outputs, sizes.outputs * rows * sizeof(double));
    queue_->wait();
    for (std::size_t i = 0; i < sizes.outputs; ++i)
      std::copy_n(staged + i * rows, rows, &outputs[i][first]);
  }

  RowSections upload_sections(std::span<const std::uint64_t> sections, MemoryParts staging,
                              MemoryParts& memory) const {
    const auto [least, most] = std::ranges::minmax(sections);
    auto* const staged = staging.take<std::uint32_t>(sections.size());
    std::ranges::transform(sections, staged, [first = least](std::uint64_t number) {
      return static_cast<std::uint32_t>(number - first);
    });
    auto* const uploaded = memory.take<std::uint32_t>(sections.size());
    queue_->upload(uploaded, staged, sections.size() * sizeof(std::uint32_t));
    return {most - least + 1, uploaded};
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
