// Runs one tile through a launcher that was built by another compiler, or for another processor.
// It reads the kernel, the number of rows and the inputs, and writes the outputs, all as bytes.

#include <cstdio>
#include <vector>

#include "kernels/columns.hpp"
#include "kernels/cpu/launch.hpp"

int main() try {
  using namespace bucklemap::detail;
  const auto read = [](void* target, std::size_t bytes) {
    return std::fread(target, 1, bytes, stdin) == bytes;
  };
  AnyKernel kernel;
  std::size_t rows = 0;
  if (!read(&kernel, sizeof kernel) || !read(&rows, sizeof rows)) return 1;
  const KernelSizes sizes = sizes_of(kernel);
  Columns inputs;
  Columns outputs;
  inputs.resize(sizes.inputs, rows);
  outputs.resize(sizes.outputs, rows);
  std::vector<double> scratch((sizes.scratch + 1) * Columns::padding);
  if (!read(inputs.data(), sizes.inputs * inputs.stride() * sizeof(double))) return 1;

  BUCKLEMAP_LAUNCH(kernel, {inputs.data(), outputs.data(), rows, inputs.stride(), scratch.data()});
  const std::size_t count = sizes.outputs * outputs.stride();
  return std::fwrite(outputs.data(), sizeof(double), count, stdout) == count ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
