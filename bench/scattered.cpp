#include <numeric>
#include <random>

#include "bench/benchmarks.hpp"
#include "bench/textbook.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::size_t point_count = 1'000'000;
constexpr std::size_t textbook_count = 1000;

struct Points {
  std::vector<double> alpha;
  std::vector<double> eta;

  /// Half-waves from 0.5 to 10 and flange ratios from 0.05 to 2, for shares of those ranges.
  void add(double length_share, double flange_share) {
    alpha.push_back(0.5 * std::pow(20.0, length_share));
    eta.push_back(0.05 + 1.95 * flange_share);
  }

  /// Through the public API, with every output stored.
  std::function<void()> job(const std::string& config, const Compute& compute,
                            std::vector<std::vector<double>>& outputs) const {
    const auto solver = std::make_shared<Solver>(Config{"section.gamma = 50\n" + config},
                                                 std::vector<std::string>{"alpha", "eta"}, compute);
    return [this, solver, &outputs] {
      std::vector<void*> results(solver->outputs().size());
      for (std::size_t i = 0; i < results.size(); ++i) results[i] = outputs.at(i).data();
      solver->solve(alpha.size(), std::array{alpha.data(), eta.data()}, results);
    };
  }

  /// The mean evaluations of a root, and the share of lanes at work when 32 neighbours go in step.
  std::pair<double, double> evaluations() const {
    constexpr std::size_t warp = 32;
    double needed = 0;
    double paid = 0;
    for (std::size_t first = 0; first + warp <= alpha.size(); first += warp) {
      std::array<int, warp> counts{};
      for (std::size_t lane = 0; lane < warp; ++lane) {
        const FlangeWebProblem<double> model({alpha[first + lane], eta[first + lane], 50, 1, 0.3});
        const auto wave = Wave<double>::of(model.theta(1));
        lowest_root([&](double k) { return ++counts.at(lane), model.probe(wave, k); },
                    model.search(wave), 1e-12, true);
      }
      needed += std::reduce(counts.begin(), counts.end());
      paid += warp * static_cast<double>(std::ranges::max(counts));
    }
    return {needed / static_cast<double>(alpha.size()), needed / paid};
  }
};

}  // namespace

Figures scattered_roots() {
  Points scatter;
  Points grid;
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> unit;
  for (std::size_t i = 0; i < point_count; ++i) {
    const double length_share = unit(engine);
    scatter.add(length_share, unit(engine));
  }
  for (int i = 0; i < 512; ++i) {
    for (int j = 0; j < 512; ++j) grid.add(i / 511.0, j / 511.0);
  }

  std::vector outputs(10, std::vector<double>(point_count));
  std::vector<double> textbook(textbook_count);
  const std::string one_root = "member.m = 1\nanalysis.models = ['flange_web']";
  std::map<std::string, std::function<void()>> jobs{
      {"governing_all_cores", scatter.job("", {.backend = "cpu"}, outputs)},
      {"two_threads", scatter.job(one_root, {"cpu", "auto", 2}, outputs)},
      {"textbook", [&] {
         for (std::size_t i = 0; i < textbook_count; ++i)
           textbook[i] = textbook_flange_web(scatter.alpha[i], scatter.eta[i]);
       }}};
  for (const std::string& set : instruction_sets())
    jobs[set] = scatter.job(one_root, {"cpu", set, 1}, outputs);
  if (open_gpus().backend) jobs["cuda"] = scatter.job(one_root, {.backend = "cuda"}, outputs);

  // In turns, so that all meet the same disturbances; each keeps its best.
  Figures figures{{"cores", make_cpu_backend("scalar", 0)->worker_count()}};
  for (int run = 0; run < 9; ++run) {
    for (const auto& [name, job] : jobs) {
      figures[name] = max(
          figures[name],
          static_cast<double>(name == "textbook" ? textbook_count : point_count) / seconds_of(job));
    }
  }

  jobs["two_threads"]();
  for (std::size_t i = 0; i < textbook_count; ++i) {
    const double excess = textbook[i] / outputs[0][i] - 1;
    figures["textbook_missed_share"] += excess > 1e-6 ? 1.0 / textbook_count : 0;
    if (excess <= 1e-6) figures["difference"] = max(figures["difference"], abs(excess));
  }
  std::tie(figures["evaluations"], figures["scattered_lanes"]) = scatter.evaluations();
  figures["grid_lanes"] = grid.evaluations().second;
  return figures;
}

}  // namespace bucklemap::detail
