// Times scattered classical roots beside the textbook method, and prints the figures as JSON.

#include <fmt/format.h>

#include <chrono>
#include <random>

#include <bucklemap/bucklemap.hpp>

#include "bench/textbook.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::size_t points = 1'000'000;
constexpr std::size_t textbook_points = 2000;

/// From the best of several runs, which is the least disturbed.
template <class Work>
double rate_of(std::size_t count, const Work& work) {
  double best = infinity;
  for (int run = 0; run < 5; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best =
        min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return static_cast<double>(count) / best;
}

struct Scatter {
  std::vector<double> alpha;
  std::vector<double> eta;

  Scatter() {
    std::mt19937_64 engine(1);
    std::uniform_real_distribution<double> unit;
    for (std::size_t i = 0; i < points; ++i) {
      alpha.push_back(0.5 * std::pow(20.0, unit(engine)));
      eta.push_back(0.05 + 1.95 * unit(engine));
    }
  }

  /// Through the public API, with every output stored.
  double rate(const std::string& config, const Compute& compute, std::vector<double>& k) const {
    const Solver solver({"section.gamma = 50\n" + config}, {"alpha", "eta"}, compute);
    std::vector others(solver.outputs().size() - 1, std::vector<double>(points));
    std::vector<void*> results{k.data()};
    for (std::vector<double>& other : others) results.push_back(other.data());
    const std::array inputs{alpha.data(), eta.data()};
    return rate_of(points, [&] { solver.solve(points, inputs, results); });
  }
};

void run_benchmark() {
  const Scatter scatter;
  std::vector<double> textbook(textbook_points);
  fmt::print("{{\n  \"textbook\": {:.0f},\n", rate_of(textbook_points, [&] {
               for (std::size_t i = 0; i < textbook_points; ++i) {
                 textbook[i] = textbook_flange_web(scatter.alpha[i], scatter.eta[i]);
               }
             }));

  const std::string one_root = "member.m = 1\nanalysis.models = ['flange_web']";
  std::vector<double> k(points);
  fmt::print("  \"governing_all_cores\": {:.0f},\n", scatter.rate("", {.backend = "cpu"}, k));
  if (why_no_cuda().empty()) {
    fmt::print("  \"cuda\": {:.0f},\n", scatter.rate(one_root, {.backend = "cuda"}, k));
  }
  for (const std::string& set : instruction_sets()) {
    fmt::print("  \"{}\": {:.0f},\n", set, scatter.rate(one_root, {"cpu", set, 1}, k));
  }
  fmt::print("  \"two_threads\": {:.0f},\n", scatter.rate(one_root, {"cpu", "auto", 2}, k));

  std::size_t missed = 0;
  for (std::size_t i = 0; i < textbook_points; ++i)
    missed += textbook[i] > k[i] * (1 + 1e-6) ? 1 : 0;
  fmt::print("  \"textbook_missed_share\": {}\n}}\n",
             static_cast<double>(missed) / textbook_points);
}

}  // namespace
}  // namespace bucklemap::detail

int main() {
  try {
    bucklemap::detail::run_benchmark();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
