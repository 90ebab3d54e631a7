#include "kernels/cuda/thread_scratch.hpp"
#include "tests/support/tables.hpp"

namespace bucklemap::detail {
namespace {

class ThreadsWorker final : public Worker {
 public:
  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    std::vector<double> scratch((sizes_of(kernel).scratch + mailbox_size) * inputs.stride());
    const TileView tile{inputs.data(), outputs.data(), inputs.rows(), inputs.stride(),
                        scratch.data()};
    for (unsigned thread = 0; thread < tile.rows; ++thread)
      std::visit([&](const auto& chosen) { solve_as_thread(chosen, tile, 1, thread); }, kernel);
  }
};

class ThreadsBackend final : public Backend {
 public:
  std::string name() const override { return "a GPU's threads on the host"; }
  int worker_count() const override { return 2; }
  std::unique_ptr<Worker> make_worker(int /*index*/) const override {
    return std::make_unique<ThreadsWorker>();
  }
};

}  // namespace

std::unique_ptr<Backend> make_gpu_threads_backend() { return std::make_unique<ThreadsBackend>(); }

}  // namespace bucklemap::detail
