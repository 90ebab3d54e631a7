#pragma once

#include "host/text/messages.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// For the work on one point.
inline std::unique_ptr<Worker> scalar_worker() {
  return make_cpu_backend("scalar", 1)->make_worker(0);
}

/// Throws unless the status is `ok`. `lacking` is what there would otherwise be.
inline void require_ok(Status status, std::string_view lacking) {
  if (status == Status::ok) return;
  throw std::runtime_error(
      fmt::format("this point has the status {}, and so no {}.", name(status), lacking));
}

}  // namespace bucklemap::detail
