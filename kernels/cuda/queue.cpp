#include "kernels/cuda/queue.hpp"

#include <future>

namespace bucklemap::detail {
namespace {

// For each row of a full launch. They suit a lipped channel with rounded corners; a larger section
// has fewer rows to a launch.
constexpr std::size_t memory_per_row = 12'288;
constexpr std::size_t staging_per_row = 1280;
constexpr std::size_t tile_memory_per_row = 512;

std::span<std::byte> pinned(std::size_t bytes) {
  void* start = nullptr;
  check(cudaHostAlloc(&start, bytes, cudaHostAllocDefault), "pin the host's memory");
  return {static_cast<std::byte*>(start), bytes};
}

}  // namespace

void check(cudaError_t error, const char* action) {
  if (error == cudaSuccess) return;
  const std::string cause = error == cudaErrorLaunchTimeout
                                ? "the display's watchdog stopped a kernel"
                                : cudaGetErrorString(error);
  throw GpuFault(std::string("CUDA could not ") + action + " (" + cause + ")");
}

void on_device(int device, const std::function<void()>& work) {
  std::async(std::launch::async, [&] {
    check(cudaSetDevice(device), "use it");
    work();
  }).get();
}

Queue::Queue(const Device& device, std::size_t room) : device_(device) {
  const std::size_t rows = device.full_launch();
  try {
    use([&] {
      check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream");
      check(cudaEventCreateWithFlags(&finished_, cudaEventBlockingSync | cudaEventDisableTiming),
            "create an event");
      const std::size_t bytes = std::min(room, rows * memory_per_row);
      void* start = nullptr;
      check(cudaMalloc(&start, bytes), "allocate its memory");
      memory_ = {static_cast<std::byte*>(start), bytes};
      staging_ = pinned(rows * staging_per_row);
      tile_memory_ = pinned(rows * tile_memory_per_row);
    });
  } catch (...) {
    release();
    throw;
  }
}

/// After a fault each of these calls fails too, and there is nothing more to report.
void Queue::release() noexcept {
  try {
    on_device(device_.number, [this] {
      if (stream_ != nullptr) cudaStreamDestroy(stream_);
      if (finished_ != nullptr) cudaEventDestroy(finished_);
      if (!memory_.empty()) cudaFree(memory_.data());
      if (!staging_.empty()) cudaFreeHost(staging_.data());
      if (!tile_memory_.empty()) cudaFreeHost(tile_memory_.data());
    });
  } catch (const std::exception&) {
    return;
  }
}

std::size_t Queue::rows_that_fit(std::size_t bytes, std::size_t staged, std::size_t fixed) const {
  const auto rows_in = [fixed](std::span<std::byte> memory, std::size_t per_row) {
    return (memory.size() - std::min(memory.size(), fixed)) / per_row;
  };
  return std::min(rows_in(memory_, bytes), rows_in(staging_, staged));
}

void Queue::use(const std::function<void()>& work) {
  const std::scoped_lock lock(mutex_);
  on_device(device_.number, [&] {
    try {
      work();
    } catch (const GpuFault&) {
      // No copy may land later, on what the CPU has put in its place.
      if (stream_ != nullptr) cudaStreamSynchronize(stream_);
      throw;
    }
  });
}

void Queue::upload(void* to, const void* from, std::size_t bytes) const {
  check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, stream_), "copy to the GPU");
}

void Queue::download(void* to, const void* from, std::size_t bytes) const {
  check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToHost, stream_), "copy from the GPU");
}

void Queue::upload_tables(std::size_t lasting, std::size_t bytes) {
  const std::span<const std::byte> staged = staging_.first(lasting);
  const std::size_t skipped = std::ranges::equal(staged, resident_) ? lasting : 0;
  if (skipped == 0) resident_.assign(staged.begin(), staged.end());
  upload(&memory_[skipped], &staging_[skipped], bytes - skipped);
}

void Queue::wait() const {
  check_launches();
  check(cudaEventRecord(finished_, stream_), "finish a kernel");
  check(cudaEventSynchronize(finished_), "finish a kernel");
}

}  // namespace bucklemap::detail
