// Stands in for cuda_backend.cu in a build without the CUDA toolkit.

#include <stdexcept>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

std::string why_no_cuda() {
  return "this build has no CUDA support; put nvcc on the PATH and build again";
}

std::unique_ptr<Backend> make_cuda_backend(int /*only*/) { throw std::logic_error(why_no_cuda()); }

}  // namespace bucklemap::detail
