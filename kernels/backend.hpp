#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/columns.hpp"
#include "kernels/kernels.hpp"

namespace bucklemap::detail {

/// Runs tiles for one host thread.
class Worker {
 public:
  virtual ~Worker() = default;
  /// `outputs` has the rows of `inputs` and the kernel's number of columns.
  virtual void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) = 0;
};

class Backend {
 public:
  virtual ~Backend() = default;
  /// As recorded in result files, such as "cpu avx2".
  virtual std::string name() const = 0;
  /// How many workers keep it busy.
  virtual int worker_count() const = 0;
  /// How many times a CPU core's tile it needs to be busy.
  virtual std::size_t tile_scale() const = 0;
  /// Call it on the thread that will use the worker.
  virtual std::unique_ptr<Worker> make_worker(int index) const = 0;
};

/// The instruction sets that this build and this CPU share, fastest first.
std::vector<std::string> instruction_sets();

/// `instruction_set` is one of `instruction_sets()`; 0 threads means one for each usable core.
std::unique_ptr<Backend> make_cpu_backend(const std::string& instruction_set, int threads);

/// Why no GPU can be used, or nothing if one can.
std::string why_no_cuda();

/// Over every visible GPU or, if `only` is not negative, over that one, counting round.
std::unique_ptr<Backend> make_cuda_backend(int only = -1);

}  // namespace bucklemap::detail
