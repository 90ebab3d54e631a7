#include <cuda_runtime.h>
#include <thrust/device_vector.h>

#include <cstdio>
#include <stdexcept>

#include "kernels/cuda/thrust_worker.hpp"

namespace bucklemap::detail {
namespace {

constexpr unsigned threads_per_block = 128;

void check(cudaError_t error, const char* action) {
  if (error == cudaSuccess) return;
  throw std::runtime_error(std::string("CUDA could not ") + action + ": " +
                           cudaGetErrorString(error) + ". Use --backend cpu to do without it.");
}

template <class Functor>
__global__ void __launch_bounds__(threads_per_block, 1)
    solve_rows(const __grid_constant__ Functor functor, std::size_t rows) {
  const std::size_t row = std::size_t{blockIdx.x} * threads_per_block + threadIdx.x;
  if (row < rows) functor(row);
}

/// One stream on one GPU. Thrust reports the errors of its own calls by throwing.
class CudaStream {
 public:
  using Buffer = thrust::device_vector<double>;

  explicit CudaStream(int device) {
    check(cudaSetDevice(device), "select a GPU");
    check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream");
  }
  CudaStream(const CudaStream&) = delete;
  CudaStream& operator=(const CudaStream&) = delete;
  ~CudaStream() {
    if (const cudaError_t error = cudaStreamDestroy(stream_); error != cudaSuccess) {
      std::fprintf(stderr, "CUDA could not destroy a stream: %s\n", cudaGetErrorString(error));
    }
  }

  void upload(double* to, const double* from, std::size_t count) const {
    check(cudaMemcpyAsync(to, from, count * sizeof(double), cudaMemcpyHostToDevice, stream_),
          "copy a tile to the GPU");
  }

  void download(double* to, const double* from, std::size_t count) const {
    check(cudaMemcpyAsync(to, from, count * sizeof(double), cudaMemcpyDeviceToHost, stream_),
          "copy a tile from the GPU");
  }

  template <class Functor>
  void for_each_row(const Functor& functor, std::size_t rows) const {
    const auto blocks = static_cast<unsigned>((rows + threads_per_block - 1) / threads_per_block);
    solve_rows<<<blocks, threads_per_block, 0, stream_>>>(functor, rows);
    check(cudaGetLastError(), "launch a kernel");
  }

  void wait() const { check(cudaStreamSynchronize(stream_), "finish a tile"); }

 private:
  cudaStream_t stream_{};
};

/// Those of compute capability 7.5 and up; older ones have no code in this build.
std::vector<int> usable_devices(int count) {
  std::vector<int> devices;
  for (int device = 0; device < count; ++device) {
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, device), "query a GPU");
    if (10 * properties.major + properties.minor >= 75) devices.push_back(device);
  }
  return devices;
}

}  // namespace

std::string why_no_cuda() {
  int count = 0;
  const cudaError_t error = cudaGetDeviceCount(&count);
  if (error == cudaErrorInsufficientDriver) {
    return "no NVIDIA driver is installed, or it is too old for CUDA " +
           std::to_string(CUDART_VERSION / 1000);
  }
  if (error != cudaSuccess) return cudaGetErrorString(error);
  if (usable_devices(count).empty()) return "no GPU has compute capability 7.5 or higher";
  return {};
}

std::unique_ptr<Backend> make_cuda_backend(int only) {
  int count = 0;
  check(cudaGetDeviceCount(&count), "count the GPUs");
  std::vector<int> devices = usable_devices(count);
  if (only >= 0) devices = {devices.at(static_cast<std::size_t>(only) % devices.size())};
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, devices.at(0)), "query a GPU");
  return std::make_unique<ThrustBackend<CudaStream>>(std::string("cuda ") + properties.name,
                                                     devices);
}

}  // namespace bucklemap::detail
