#include "kernels/cuda/cuda_worker.hpp"

#include <chrono>
#include <cstring>
#include <utility>

#include <bucklemap/detail/exact/team.hpp>

#include "kernels/cuda/launch.hpp"

namespace bucklemap::detail {
namespace {

/// Hands out consecutive parts of some memory.
class Parts {
 public:
  /// What aligning may waste, over all the parts of a launch.
  static constexpr std::size_t slack = 1U << 14U;

  explicit Parts(std::span<std::byte> memory) : next_(memory.data()) {}

  template <class Value>
  Value* take(std::size_t count) {
    const std::size_t bytes = (count * sizeof(Value) + 127) / 128 * 128;
    return reinterpret_cast<Value*>(std::exchange(next_, next_ + bytes));
  }

 private:
  std::byte* next_;
};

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
    const std::size_t most =
        rows_that_fit(sizes.inputs + sizes.outputs + team * (sizes.scratch + mailbox_size),
                      std::max(sizes.inputs, sizes.outputs));
    queue_->use([&] {
      paces_[kernel.index()].in_launches(inputs.rows(), most, [&](auto first, auto rows) {
        launch(kernel, team, inputs, outputs, first, rows);
      });
    });
  }

  bool sweep(const ChannelSweep& sweep, std::size_t rows) override {
    const KernelSizes sizes = sizes_of(sweep.kernel);
    const std::size_t copied = sweep.parameter_count + sweep.output_count;
    const std::size_t most = rows_that_fit(sizes.inputs + sizes.outputs + copied, copied);
    queue_->use([&] {
      paces_[AnyKernel(sweep.kernel).index()].in_launches(
          rows, most, [&](auto first, auto count) { launch(sweep, first, count); });
    });
    return true;
  }

  std::span<std::uint64_t> tile_memory() override {
    const std::size_t words = queue_->tile_memory().size() / sizeof(std::uint64_t);
    return {Parts(queue_->tile_memory()).take<std::uint64_t>(words), words};
  }

 private:
  /// Teams repeat some work, so they take only what the rows would leave idle.
  int team_for(const AnyKernel& kernel, std::size_t rows) const {
    const std::size_t spare =
        queue_->device().saturating_threads() / std::max<std::size_t>(rows, 1);
    return static_cast<int>(std::clamp<std::size_t>(std::bit_floor(spare), 1, widest_team(kernel)));
  }

  /// A small launch has small blocks, so that it reaches more multiprocessors.
  Spread spread(std::size_t rows, int team) const {
    const bool is_small = rows * team < 128 * queue_->device().multiprocessors;
    return {team, is_small ? 32U : 128U, queue_->stream()};
  }

  /// With so many doubles to a row on the device, and in the staging memory.
  std::size_t rows_that_fit(std::size_t held, std::size_t staged) const {
    const std::size_t rows =
        std::min((queue_->memory().size() - Parts::slack) / (held * sizeof(double)),
                 (queue_->staging().size() - Parts::slack) / (staged * sizeof(double)));
    if (rows == 0) throw GpuFault("the GPU has too little free memory for this section");
    return rows;
  }

  void launch(const AnyKernel& kernel, int team, const Columns& inputs, Columns& outputs,
              std::size_t first, std::size_t rows) const {
    const KernelSizes sizes = sizes_of(kernel);
    auto* const staged = Parts(queue_->staging()).take<double>(0);
    for (std::size_t i = 0; i < sizes.inputs; ++i)
      std::copy_n(&inputs[i][first], rows, staged + i * rows);

    Parts memory(queue_->memory());
    auto* const uploaded = memory.take<double>(sizes.inputs * rows);
    const TileView tile{uploaded, memory.take<double>(sizes.outputs * rows), rows, rows,
                        memory.take<double>(0)};
    queue_->upload(uploaded, staged, sizes.inputs * rows * sizeof(double));
    queue_kernel(kernel, tile, spread(rows, team));
    queue_->download(staged, tile.outputs, sizes.outputs * rows * sizeof(double));
    queue_->wait();
    for (std::size_t i = 0; i < sizes.outputs; ++i)
      std::copy_n(staged + i * rows, rows, &outputs[i][first]);
  }

  /// Returns the sweep as the device sees it, but for its targets. An axis that is longer than the
  /// launch goes as the values of its rows.
  ChannelSweep upload_parameters(const ChannelSweep& sweep, std::size_t first, std::size_t rows,
                                 Parts& staging, Parts& memory) const {
    ChannelSweep there = sweep;
    there.first += first;
    for (std::size_t i = 0; i < sweep.parameter_count; ++i) {
      auto& [axis, is_by_row] = there.parameters.at(i);
      is_by_row = is_by_row || axis.length > rows;
      const std::size_t count = is_by_row ? rows : axis.length;
      auto* const staged = staging.take<double>(count);
      for (std::size_t at = 0; at < count; ++at)
        staged[at] = is_by_row ? ChannelSweep::Point{sweep, first + at}[i] : axis.values[at];
      auto* const uploaded = memory.take<double>(count);
      queue_->upload(uploaded, staged, count * sizeof(double));
      axis.values = uploaded;
    }
    return there;
  }

  void launch(const ChannelSweep& sweep, std::size_t first, std::size_t rows) const {
    Parts staging(queue_->staging());
    Parts memory(queue_->memory());
    ChannelSweep there = upload_parameters(sweep, first, rows, staging, memory);
    for (ChannelSweep::Packed& packed : std::span(there.outputs).first(there.output_count))
      packed.target = memory.take<std::byte>(rows * size_of(packed.storage));
    const KernelSizes sizes = sizes_of(sweep.kernel);
    auto* const inputs = memory.take<double>(sizes.inputs * rows);
    const TileView tile{inputs, memory.take<double>(sizes.outputs * rows), rows, rows, inputs};
    queue_lay_out(there, inputs, tile, spread(rows, 1));
    queue_kernel(sweep.kernel, tile, spread(rows, 1));
    queue_packing(there, tile, spread(rows, 1));

    std::vector<std::pair<std::span<std::byte>, std::byte*>> detours;
    for (std::size_t i = 0; i < sweep.output_count; ++i) {
      const std::size_t size = size_of(sweep.outputs.at(i).storage);
      const std::span target(sweep.outputs.at(i).target + first * size, rows * size);
      std::byte* landing = target.data();
      if (!is_pinned(landing))
        detours.emplace_back(target, landing = staging.take<std::byte>(target.size()));
      queue_->download(landing, there.outputs.at(i).target, target.size());
    }
    queue_->wait();
    for (const auto& [target, landing] : detours)
      std::memcpy(target.data(), landing, target.size());
  }

  bool is_pinned(const std::byte* place) const {
    const std::span<std::byte> pinned = queue_->tile_memory();
    return !std::less()(place, pinned.data()) && std::less()(place, std::to_address(pinned.end()));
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
