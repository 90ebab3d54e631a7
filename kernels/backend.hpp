#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "kernels/columns.hpp"
#include "kernels/whole_sweep.hpp"

namespace bucklemap::detail {

/// Runs tiles for one host thread.
class Worker {
 public:
  virtual ~Worker() = default;
  /// `outputs` has the rows of `inputs` and the kernel's number of columns.
  virtual void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) = 0;

  virtual bool can_sweep() const { return false; }
  /// Does all of it for so many rows, or else returns false and leaves it to the host.
  virtual bool sweep(const WholeSweep& /*sweep*/, std::size_t /*rows*/) { return false; }
  /// Memory that `sweep` can fill faster than any other, if there is such.
  virtual std::span<std::uint64_t> tile_memory() { return {}; }
};

class Backend {
 public:
  virtual ~Backend() = default;
  /// As recorded in result files, such as "cpu avx2".
  virtual std::string name() const = 0;
  /// How many workers keep it busy.
  virtual int worker_count() const = 0;
  /// How many points keep a worker busy, where a CPU core takes `of_a_core`.
  virtual std::size_t tile_points(std::size_t of_a_core) const { return of_a_core; }
  virtual std::unique_ptr<Worker> make_worker(int index) const = 0;
};

/// The instruction sets that this build and this CPU share, fastest first.
std::vector<std::string> instruction_sets();

/// `instruction_set` is one of `instruction_sets()`; 0 threads means one for each usable core.
std::unique_ptr<Backend> make_cpu_backend(const std::string& instruction_set, int threads);

/// What a GPU's worker throws. Its message gives the cause alone.
struct GpuFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What was found of the machine's GPUs.
struct Gpus {
  /// Over those that can be used; null if none can.
  std::unique_ptr<Backend> backend;
  /// Why each of the others cannot be.
  std::vector<std::string> unusable;
  /// Why there is none at all, if so.
  std::string absence = {};
  /// Whether their double precision is far slower than their single.
  bool are_weak = false;
};

/// Every visible GPU or, if `only` is not negative, that one, counting round. `threads` is how many
/// the host may use to feed them, or 0 for the default. The caller's current device is left alone.
Gpus open_gpus(int threads = 0, int only = -1);

}  // namespace bucklemap::detail
