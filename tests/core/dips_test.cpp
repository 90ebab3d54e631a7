// The search for minima, on curves of plates whose minima are known in closed form.

#include <bucklemap/detail/exact/search/dips.hpp>

#include "tests/support/check.hpp"

namespace bucklemap::detail {
namespace {

/// A hinged plate, whose strain is least / 4 · (θ² / θ₀² + 2 + θ₀² / θ²).
struct PlateCurve {
  double theta2, least;

  double energy(const Wave<double>& wave) const {
    return least / 4 * (wave.theta4() / theta2 + 2 * wave.theta2 + theta2);
  }
};

struct LoosePlates {
  using Real = double;
};

}  // namespace

/// Plates that buckle apart, so that the curve is the lowest of theirs. It counts its trials.
template <>
struct SectionProblem<LoosePlates> {
  struct NoWalls {
    static Wall<double> wall(int /*number*/) { return {}; }
  };

  std::vector<PlateCurve> plates;
  Program program = [] {
    Program supported{};
    supported.is_free = false;
    return supported;
  }();
  NoWalls space = {};
  double nu = 0.3;
  double gyration2 = 1;
  mutable int roots = 0, counts = 0;

  double estimate(double theta2) const {
    double lowest = strain_limit;
    for (const PlateCurve& plate : plates) lowest = min(lowest, plate.energy({theta2, 0}) / theta2);
    return lowest;
  }
  Root<double> root_near(double theta2, double /*guess*/, double /*miss*/, double /*tolerance*/,
                         bool active) const {
    roots += active ? 1 : 0;
    return {estimate(theta2), estimate(theta2), active};
  }
  bool stable(const Wave<double>& wave, double strain) const {
    ++counts;
    return std::ranges::all_of(
        plates, [&](const PlateCurve& plate) { return plate.energy(wave) > strain * wave.theta2; });
  }
  double stable_theta2(double strain) const {
    double bound = 0;
    for (const PlateCurve& plate : plates)
      bound = max(bound, 4 * strain * plate.theta2 / plate.least);
    return bound;
  }
};

namespace {

using Plates = SectionProblem<LoosePlates>;

std::vector<Dip<double>> dips_of(const Plates& problem, double ceiling = strain_limit) {
  DipFinder<LoosePlates> finder(problem, true);
  std::vector<Dip<double>> dips;
  while (finder.next({ceiling})) dips.push_back(finder.dip());
  CHECK(finder.sound());
  return dips;
}

bool brackets(const Dip<double>& dip, const PlateCurve& plate) {
  return dip.longer.theta2 < plate.theta2 && plate.theta2 < dip.shorter.theta2;
}

TEST_CASE("The walk brackets a plate's one minimum, in few trials") {
  const Plates problem{{{10, 1e-3}}};
  const std::vector<Dip<double>> dips = dips_of(problem);
  REQUIRE(dips.size() == 1);
  CHECK(brackets(dips[0], problem.plates[0]));
  CHECK(problem.roots <= 40);
  CHECK(problem.counts <= 22);
}

TEST_CASE("The walk leaps over a minimum that is above its ceiling") {
  const Plates whole{{{0.5, 4e-3}, {80, 1e-3}}};
  const Plates leaping{whole.plates};
  const std::vector<Dip<double>> both = dips_of(whole);
  CHECK(both.size() == 2);
  const std::vector<Dip<double>> dips = dips_of(leaping, 1.2e-3);
  REQUIRE(dips.size() == 1);
  CHECK(brackets(dips[0], leaping.plates[1]));
  CHECK(whole.roots <= 70);
  CHECK(leaping.roots <= 20);
  CHECK(leaping.counts <= 15);
}

TEST_CASE("The walk misses no minimum that is half a per cent deep") {
  Random random(3);
  int deep = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Plates problem;
    for (int i = 0; i < 4; ++i)
      problem.plates.push_back({random.log_uniform(1, 40), random.log_uniform(1e-3, 1.2e-3)});
    const std::vector<Dip<double>> dips = dips_of(problem);
    for (const PlateCurve& plate : problem.plates) {
      // A plate's own curve has risen by half a per cent at this ratio of θ².
      constexpr double ratio = 1.153;
      const double beside =
          min(problem.estimate(plate.theta2 * ratio), problem.estimate(plate.theta2 / ratio));
      if (problem.estimate(plate.theta2) < 0.9999 * plate.least || beside < 1.005 * plate.least)
        continue;
      ++deep;
      CHECK(
          std::ranges::any_of(dips, [&](const Dip<double>& dip) { return brackets(dip, plate); }));
    }
  }
  CHECK(deep > 3000);
}

}  // namespace
}  // namespace bucklemap::detail
