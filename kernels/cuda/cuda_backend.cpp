#include "kernels/cuda/cuda_worker.hpp"

namespace bucklemap::detail {
namespace {

using Queues = std::vector<std::shared_ptr<Queue>>;

class CudaBackend final : public Backend {
 public:
  explicit CudaBackend(Queues queues) : queues_(std::move(queues)) {}

  std::string name() const override { return "cuda " + device().name; }
  int worker_count() const override { return static_cast<int>(queues_.size()); }
  std::size_t tile_points(std::size_t of_a_core) const override {
    return std::clamp(16 * of_a_core, device().full_launch(), 2 * device().full_launch());
  }
  std::unique_ptr<Worker> make_worker(int index) const override {
    return make_cuda_worker(queues_.at(index));
  }

 private:
  const Device& device() const { return queues_.front()->device(); }

  Queues queues_;
};

/// Throws if it is too old for the code in this build, or is taken.
Device describe(int number, std::size_t& free_bytes) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, number), "query it");
  if (10 * properties.major + properties.minor < 75)
    throw GpuFault("its compute capability is below 7.5");
  const auto attribute = [number](cudaDeviceAttr which) {
    int value = 0;
    check(cudaDeviceGetAttribute(&value, which, number), "query it");
    return value;
  };
  on_device(number, [&free_bytes] {
    std::size_t all = 0;
    check(cudaMemGetInfo(&free_bytes, &all), "use it");
  });
  return {number, std::data(properties.name),
          static_cast<std::size_t>(properties.multiProcessorCount),
          attribute(cudaDevAttrSingleToDoublePrecisionPerfRatio),
          attribute(cudaDevAttrKernelExecTimeout) != 0};
}

/// Some of its memory is left for the threads' stacks, and for other programs.
Queues open_queues(const Device& device, std::size_t free_bytes, int count) {
  constexpr std::size_t least_room = 1U << 20U;
  const std::size_t room = free_bytes / 2 / count;
  if (room < least_room)
    throw GpuFault("it has only " + std::to_string(free_bytes / 1'000'000) + " MB of memory free");
  Queues queues(count);
  for (auto& queue : queues) queue = std::make_shared<Queue>(device, room);
  return queues;
}

std::string why_none(cudaError_t error) {
  if (error == cudaSuccess) return cudaGetErrorString(cudaErrorNoDevice);
  if (error != cudaErrorInsufficientDriver) return cudaGetErrorString(error);
  return "no NVIDIA driver is installed, or it is too old for CUDA " +
         std::to_string(CUDART_VERSION / 1000);
}

}  // namespace

Gpus open_gpus(int threads, int only) {
  int count = 0;
  if (const cudaError_t error = cudaGetDeviceCount(&count); error != cudaSuccess || count == 0)
    return {nullptr, {}, why_none(error)};

  const int wanted = only >= 0 ? 1 : threads > 0 ? std::min(count, threads) : count;
  // Two queues overlap copies with kernels. More help where the host lays out each section.
  const int cores = make_cpu_backend("scalar", 0)->worker_count();
  const int each = threads > 0 ? std::min(threads / wanted, 16) : std::clamp(cores / wanted, 2, 8);
  Gpus found;
  std::vector<Queues> opened;
  for (int i = 0; i < count && std::ssize(opened) < wanted; ++i) {
    const int number = (std::max(only, 0) + i) % count;
    try {
      std::size_t free_bytes = 0;
      const Device device = describe(number, free_bytes);
      opened.push_back(open_queues(device, free_bytes, each));
      found.are_weak = found.are_weak || device.double_ratio > 4;
    } catch (const GpuFault& fault) {
      found.unusable.push_back("GPU " + std::to_string(number) + " is not used: " + fault.what());
    }
  }
  // The first workers are on different devices.
  Queues queues;
  for (int i = 0; i < each; ++i) {
    for (const Queues& of_device : opened) queues.push_back(of_device[i]);
  }
  if (!queues.empty()) found.backend = std::make_unique<CudaBackend>(std::move(queues));
  return found;
}

}  // namespace bucklemap::detail
