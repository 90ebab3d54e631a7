#include <cstring>
#include <fstream>

#include "bench/benchmarks.hpp"

namespace bucklemap::detail {

Figures solver_times(const Config& config, const std::filesystem::path& arrays,
                     const std::vector<std::string>& varied) {
  std::vector<char> bytes(std::filesystem::file_size(arrays));
  std::ifstream(arrays, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  std::vector<double> values(bytes.size() / sizeof(double));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
  const std::size_t count = values.size() / varied.size();
  std::vector<const double*> inputs(varied.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = &values[i * count];

  std::vector<std::vector<double>> outputs;
  // A solver remembers the sections that it has designed, so each run has a new one.
  const auto best_seconds = [&](std::size_t points) {
    double best = infinity;
    for (int run = 0; run < 3; ++run) {
      const Solver solver(config, varied, {.backend = "cpu", .threads = 1});
      outputs.resize(solver.outputs().size(), std::vector<double>(count));
      std::vector<void*> results(outputs.size());
      for (std::size_t i = 0; i < results.size(); ++i) results[i] = outputs[i].data();
      best = min(best, seconds_of([&] { solver.solve(points, inputs, results); }));
    }
    return best;
  };
  return {{"one", best_seconds(1)}, {"each", best_seconds(count) / static_cast<double>(count)}};
}

}  // namespace bucklemap::detail
