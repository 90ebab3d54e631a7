#pragma once

#include <chrono>
#include <map>
#include <string>

#include <bucklemap/bucklemap.hpp>
#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

using Figures = std::map<std::string, double>;

/// Classical roots that share nothing, beside the textbook method.
Figures scattered_roots();

/// A sweep's rate, and that of one that could not be resumed or verified.
Figures crash_safety(const Config& config, const std::filesystem::path& output);

/// The seconds that `Solver` takes for one point, and for each of many. `arrays` holds the doubles
/// of each of the `varied` parameters in turn.
Figures solver_times(const Config& config, const std::filesystem::path& arrays,
                     const std::vector<std::string>& varied);

template <class Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace bucklemap::detail
