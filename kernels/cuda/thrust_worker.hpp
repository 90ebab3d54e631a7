#pragma once

// The tile pipeline, written over a Thrust system so that tests can run it without a GPU.
//
// A `System` is one ordered queue of work, and offers:
//   Buffer                             a Thrust vector of doubles in its memory
//   upload, download(to, from, count)  queue a copy
//   for_each_row(functor, rows)        queue the kernel
//   wait()                             until the queue is empty

#include <thrust/memory.h>

#include <bucklemap/detail/numeric/fused_double.hpp>

#include "kernels/backend.hpp"
#include "kernels/tile_view.hpp"

namespace bucklemap::detail {

template <Kernel Chosen>
struct SolveRow {
  Chosen kernel;
  TileView tile;

  BUCKLEMAP_INLINE void operator()(std::size_t row) const {
    TilePoint<StridedScratch<FusedDouble>> point{tile, row, {tile.scratch + row, tile.stride}};
    kernel(point);
  }
};

/// Each worker has its own queue and buffers. While one waits for its kernel, the others' threads
/// copy, lay out and write their tiles.
template <class System>
class ThrustWorker final : public Worker {
 public:
  explicit ThrustWorker(int device) : system_(device) {}

  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    std::visit([&](const auto& chosen) { run_kernel(chosen, inputs, outputs); }, kernel);
  }

 private:
  static double* at_least(typename System::Buffer& buffer, std::size_t size) {
    if (buffer.size() < size) buffer = typename System::Buffer(size);
    return thrust::raw_pointer_cast(buffer.data());
  }

  template <Kernel Chosen>
  void run_kernel(const Chosen& kernel, const Columns& inputs, Columns& outputs) {
    const std::size_t stride = inputs.stride();
    const std::size_t input_size = static_cast<std::size_t>(kernel.input_count()) * stride;
    const std::size_t output_size = static_cast<std::size_t>(kernel.output_count()) * stride;
    double* const staged = at_least(inputs_, input_size);
    const TileView tile{
        staged, at_least(outputs_, output_size), inputs.rows(), stride,
        at_least(scratch_, static_cast<std::size_t>(kernel.scratch_count() + 1) * stride)};

    system_.upload(staged, inputs.data(), input_size);
    system_.for_each_row(SolveRow<Chosen>{kernel, tile}, tile.rows);
    system_.download(outputs.data(), tile.outputs, output_size);
    system_.wait();
  }

  System system_;
  typename System::Buffer inputs_;
  typename System::Buffer outputs_;
  typename System::Buffer scratch_;
};

template <class System>
class ThrustBackend final : public Backend {
 public:
  ThrustBackend(std::string name, std::vector<int> devices)
      : name_(std::move(name)), devices_(std::move(devices)) {}

  std::string name() const override { return name_; }
  int worker_count() const override { return queues_per_device * device_count(); }
  std::size_t tile_scale() const override { return 16; }
  std::unique_ptr<Worker> make_worker(int index) const override {
    return std::make_unique<ThrustWorker<System>>(devices_[index % device_count()]);
  }

 private:
  static constexpr int queues_per_device = 4;

  int device_count() const { return static_cast<int>(devices_.size()); }

  std::string name_;
  std::vector<int> devices_;
};

}  // namespace bucklemap::detail
