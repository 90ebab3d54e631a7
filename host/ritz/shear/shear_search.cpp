#include "host/ritz/shear/shear_search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {
namespace {

struct Sample {
  double x, y;

  double slope_to(const Sample& other) const { return (other.y - y) / (other.x - x); }
};

bool is_dip(const std::vector<Sample>& samples, std::ptrdiff_t i) {
  return i > 0 && i + 1 < std::ssize(samples) && samples[i].y < samples[i - 1].y &&
         samples[i].y <= samples[i + 1].y;
}

/// Whether the curve rises by 0.2% to each side of a dip before it falls below it.
bool is_deep(const std::vector<Sample>& samples, std::ptrdiff_t dip) {
  return std::ranges::all_of(std::array{-1, 1}, [&](int step) {
    for (std::ptrdiff_t i = dip + step; i >= 0 && i < std::ssize(samples); i += step) {
      const double rise = samples[i].y - samples[dip].y;
      if (rise < 0 || rise > 0.002) return rise > 0;
    }
    return false;
  });
}

/// Whether the step after sample `i` can hide no dip: theory (6.2).
bool is_cleared(const std::vector<Sample>& samples, std::size_t i, double bend) {
  const double allowance = std::sqrt(2 * 0.002 * bend);
  const auto step = [&](std::size_t at) { return samples[at + 1].x - samples[at].x; };
  const auto slope = [&](std::size_t at) { return samples[at].slope_to(samples[at + 1]); };
  return 1.5 * bend * step(i) <= allowance ||
         (i > 0 && bend * (0.5 * step(i - 1) + step(i)) <= allowance - slope(i - 1)) ||
         (i + 2 < samples.size() &&
          bend * (step(i) + 0.5 * step(i + 1)) <= allowance + slope(i + 1));
}

/// So many waves fill the widest SIMD pack.
constexpr std::size_t waves_at_once = 8;
/// An estimate may be out by a large factor, and a point between two others is seldom out by much.
constexpr double estimate_miss = 0.5;
constexpr double middle_miss = 0.01;

/// Takes even steps, up to where no root can be as low as the lowest dip.
std::vector<Sample> sample_evenly(const SampledCurve& curve, double first) {
  constexpr double stride = 0.6;
  std::vector<Sample> samples;
  double lowest = strain_limit;
  const auto matters = [&](double x) {
    return x < std::log(curve.stable_theta2(lowest)) + 2 * stride;
  };
  for (double x = std::log(first); matters(x);) {
    std::vector<SoughtRoot> sought;
    for (double next = x; sought.size() < waves_at_once && matters(next); next += stride)
      sought.push_back({std::exp(next / 2), curve.estimate(std::exp(next / 2)), estimate_miss});
    for (const double root : curve.roots(sought)) {
      if (!matters(x)) break;
      // A prestress buckles the longest waves on its own.
      if (root == 0) samples.clear();
      if (root > 0) samples.push_back({x, std::log(root)});
      const std::ptrdiff_t before = std::ssize(samples) - 2;
      if (is_dip(samples, before)) lowest = min(lowest, std::exp(samples[before].y));
      x += stride;
    }
  }
  return samples;
}

/// Returns the middle of the step after sample `i`, with a guess from the slopes on either side.
SoughtRoot middle_of(const std::vector<Sample>& samples, std::size_t i) {
  const Sample& from = samples[i];
  const Sample& to = samples[i + 1];
  const Sample& before = samples[i > 0 ? i - 1 : i];
  const Sample& after = samples[std::min(i + 2, samples.size() - 1)];
  const double turn = from.slope_to(after) - before.slope_to(to);
  return {std::exp((from.x + to.x) / 4), std::exp((from.y + to.y) / 2 - turn * (to.x - from.x) / 8),
          middle_miss * (to.x - from.x)};
}

}  // namespace

std::vector<CurvePoint<double>> SampledCurve::minima(double first) const {
  std::vector<Sample> samples = sample_evenly(*this, first);
  while (true) {
    std::vector<SoughtRoot> middles;
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
      if (!is_cleared(samples, i, bend)) middles.push_back(middle_of(samples, i));
    }
    if (middles.empty()) break;
    const std::vector<double> solved = roots(middles);
    for (std::size_t i = 0; i < middles.size(); ++i) {
      if (solved[i] == 0) return {{square(middles[i].theta), 0}};
      samples.push_back({2 * std::log(middles[i].theta), std::log(solved[i])});
    }
    std::ranges::sort(samples, {}, &Sample::x);
  }

  std::vector<CurvePoint<double>> found;
  for (std::ptrdiff_t i = 0; i < std::ssize(samples); ++i) {
    if (!is_dip(samples, i) || !is_deep(samples, i)) continue;
    // The vertex of the parabola through the three.
    const auto [before, here, after] = std::tie(samples[i - 1], samples[i], samples[i + 1]);
    const double share = before.slope_to(here) / (before.slope_to(here) - here.slope_to(after));
    const double x = 0.5 * (before.x + here.x + share * (after.x - before.x));
    if (std::exp(here.y) < strain_limit) found.push_back({std::exp(x), std::exp(here.y)});
  }
  return found;
}

std::pair<double, double> SampledCurve::governing_half_waves(double single,
                                                             double tolerance) const {
  std::map<double, double> known;
  double best = 1;
  std::vector<double> counts;
  std::vector<SoughtRoot> sought;
  const auto seek = [&](double m, double guess, double miss) {
    counts.push_back(m);
    sought.push_back({m * single, guess, miss});
  };
  const auto solve = [&] {
    const std::vector<double> solved = roots(std::exchange(sought, {}));
    for (std::size_t i = 0; i < solved.size(); ++i) {
      known[counts[i]] = solved[i];
      if (solved[i] < known[best]) best = counts[i];
    }
    counts.clear();
  };
  const auto ceiling = [&] { return min(known[best], strain_limit); };
  const auto matters = [&](double m, double load) {
    return load > 0 && square(m * single) < stable_theta2(load);
  };

  // Until m = 1 is solved, its estimate tells which others are worth solving beside it.
  seek(1, estimate(single), estimate_miss);
  for (double m = 1; true; solve()) {
    const double load = known.empty() ? sought.front().guess : ceiling();
    for (; sought.size() < waves_at_once && matters(m, load); m *= 2)
      seek(2 * m, estimate(2 * m * single), estimate_miss);
    if (sought.empty()) break;
  }
  for (; ceiling() > 0; solve()) {
    for (auto left = known.begin(); std::next(left) != known.end(); ++left) {
      const auto [m, value] = *left;
      const auto [next_m, next_value] = *std::next(left);
      // The curve is above its chord less a parabola, whose lowest point is at `share` of the step.
      const double step = 2 * std::log(next_m / m);
      const double sag = 0.5 * bend * square(step);
      const double rise = std::log(next_value / value);
      const double share = std::clamp(0.5 - 0.5 * rise / sag, 0.0, 1.0);
      const double least = value * std::exp(share * (rise - sag * (1 - share)));
      if (next_m < m + 1.5 || least >= ceiling() * (1 - tolerance)) continue;
      const double middle = std::clamp(std::round(std::sqrt(m * next_m)), m + 1, next_m - 1);
      seek(middle, value * std::exp(2 * rise * std::log(middle / m) / step),
           5 * middle_miss * step);
    }
    if (sought.empty()) break;
  }
  return {best, known[best]};
}

}  // namespace bucklemap::detail
