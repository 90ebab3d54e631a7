// Prints figures as JSON, for run.py: of scattered roots or, given CONFIG and OUT.h5, of crash
// safety.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/benchmarks.hpp"

int main(int count, char** words) {
  using namespace bucklemap::detail;
  try {
    const Figures figures = count == 3
                                ? crash_safety(bucklemap::Config::from_file(words[1]), words[2])
                                : scattered_roots();
    std::vector<std::string> members;
    members.reserve(figures.size());
    for (const auto& [name, value] : figures)
      members.push_back(fmt::format("\"{}\": {}", name, value));
    fmt::print("{{{}}}\n", fmt::join(members, ", "));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
