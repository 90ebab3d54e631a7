#include "host/ritz/shear/shear_search.hpp"

#include <algorithm>
#include <map>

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

}  // namespace

std::vector<CurvePoint<double>> SampledCurve::minima(double first) const {
  constexpr double stride = 0.6;
  const auto sample = [this](double x, double guess) {
    return Sample{x, std::log(root(std::exp(x), std::exp(guess)))};
  };
  std::vector<Sample> samples;
  double lowest = strain_limit;
  for (double x = std::log(first); x < std::log(stable_theta2(lowest)) + 2 * stride; x += stride) {
    const std::ptrdiff_t count = std::ssize(samples);
    const double rise = count > 1 ? samples[count - 1].y - samples[count - 2].y : 0;
    const Sample next = sample(x, count > 0 ? samples.back().y + min(rise, 0.5) : -10);
    // A prestress buckles the longest waves on its own.
    if (!is_finite(next.y)) samples.clear();
    if (is_finite(next.y)) samples.push_back(next);
    if (is_dip(samples, count - 1)) lowest = min(lowest, std::exp(samples[count - 1].y));
  }
  for (std::size_t i = 0; i + 1 < samples.size();) {
    if (is_cleared(samples, i, bend)) {
      ++i;
      continue;
    }
    const Sample middle =
        sample(0.5 * (samples[i].x + samples[i + 1].x), 0.5 * (samples[i].y + samples[i + 1].y));
    if (!is_finite(middle.y)) return {{std::exp(middle.x), 0}};
    samples.insert(samples.begin() + static_cast<std::ptrdiff_t>(i) + 1, middle);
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

double SampledCurve::governing_half_waves(double single, double tolerance) const {
  std::map<double, double> roots;
  double best = 1;
  const auto solve = [&](double m, double guess) {
    roots[m] = root(single * square(m), guess);
    if (roots[m] < roots[best]) best = m;
  };
  const auto ceiling = [&] { return min(roots[best], strain_limit); };
  solve(1, 1e-4);
  for (double m = 1; ceiling() > 0 && single * square(m) < stable_theta2(ceiling()); m *= 2)
    solve(2 * m, roots[m]);
  for (auto left = roots.begin(); ceiling() > 0 && std::next(left) != roots.end();) {
    const auto [m, value] = *left;
    const auto [next_m, next_value] = *std::next(left);
    // The curve is above its chord less a parabola, whose lowest point is at `share` of the step.
    const double sag = 0.5 * bend * square(2 * std::log(next_m / m));
    const double rise = std::log(next_value / value);
    const double share = std::clamp(0.5 - 0.5 * rise / sag, 0.0, 1.0);
    const double least = value * std::exp(share * (rise - sag * (1 - share)));
    if (next_m < m + 1.5 || least >= ceiling() * (1 - tolerance)) {
      ++left;
    } else {
      solve(std::clamp(std::round(std::sqrt(m * next_m)), m + 1, next_m - 1),
            std::sqrt(value * next_value));
    }
  }
  return best;
}

}  // namespace bucklemap::detail
