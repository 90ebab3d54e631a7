// Stands in for the CUDA back end in a build without the toolkit.

#include "kernels/backend.hpp"

namespace bucklemap::detail {

Gpus open_gpus(int /*threads*/, int /*only*/) {
  return {nullptr, {}, "this build has no CUDA support; put nvcc on the PATH and build again"};
}

}  // namespace bucklemap::detail
