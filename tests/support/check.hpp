#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <cmath>
#include <iostream>
#include <random>

namespace bucklemap::detail {

inline double error_of(double value, double expected) { return std::abs(value / expected - 1); }

/// Has CTest count the test as skipped, unless `reason` is empty.
inline bool skipped_because(const std::string& reason) {
  if (!reason.empty()) std::cout << "SKIPPED: " << reason << '\n';
  return !reason.empty();
}

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  /// One time in five it is at an end, where faults gather.
  double with_ends(double low, double high, double inside) {
    const double draw = uniform(0, 1);
    return draw < 0.1 ? low : draw < 0.2 ? high : inside;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace bucklemap::detail
