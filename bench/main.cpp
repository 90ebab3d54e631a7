// Prints figures as JSON, for run.py. With no words they are of scattered roots. With CONFIG and
// OUT.h5 they are of crash safety. With CONFIG, ARRAYS and some names they are the solver's times.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/benchmarks.hpp"

int main(int count, char** words) {
  using namespace bucklemap::detail;
  try {
    Figures figures;
    if (count < 3) {
      figures = scattered_roots();
    } else if (count == 3) {
      figures = crash_safety(bucklemap::Config::from_file(words[1]), words[2]);
    } else {
      figures = solver_times(bucklemap::Config::from_file(words[1]), words[2],
                             {words + 3, words + count});
    }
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
