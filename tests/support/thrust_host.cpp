#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/host_vector.h>
#include <thrust/iterator/counting_iterator.h>

#include "kernels/cuda/thrust_worker.hpp"
#include "tests/support/tables.hpp"

namespace bucklemap::detail {
namespace {

struct HostQueue {
  using Buffer = thrust::host_vector<double>;

  explicit HostQueue(int /*device*/) {}

  static void upload(double* to, const double* from, std::size_t count) {
    thrust::copy_n(thrust::host, from, count, to);
  }
  static void download(double* to, const double* from, std::size_t count) {
    upload(to, from, count);
  }
  template <class Functor>
  static void for_each_row(const Functor& functor, std::size_t rows) {
    thrust::for_each_n(thrust::host, thrust::counting_iterator<unsigned>(0), rows, functor);
  }
  static void wait() {}
};

}  // namespace

std::unique_ptr<Backend> make_thrust_host_backend(int devices) {
  return std::make_unique<ThrustBackend<HostQueue>>("thrust host", std::vector<int>(devices));
}

}  // namespace bucklemap::detail
