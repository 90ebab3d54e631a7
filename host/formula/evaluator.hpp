// The values of users' formulas, for many points at once.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "host/formula/formula.hpp"

namespace bucklemap::detail {

inline double raised(double base, double exponent) {
  if (std::isnan(base) || std::isnan(exponent)) return not_a_number;
  return exponent == 2 ? base * base : exponent == 0.5 ? std::sqrt(base) : std::pow(base, exponent);
}

/// A part that does not change adds nothing, even where its derivative is infinite.
inline Dual<double> raised(const Dual<double>& base, const Dual<double>& exponent) {
  Dual<double> power(raised(base.value, exponent.value));
  if (base.slopes[0] != 0)
    power.slopes[0] += exponent.value * raised(base.value, exponent.value - 1) * base.slopes[0];
  if (exponent.slopes[0] != 0)
    power.slopes[0] += power.value * std::log(base.value) * exponent.slopes[0];
  return power;
}

/// The cosine and the sine of any angle in degrees.
template <class Number>
Vector2<Number> direction_in_degrees(const Number& angle) {
  const double whole_turns = value_of(angle) - std::remainder(value_of(angle), 360);
  return unit_vector((angle - Number(whole_turns)) * (pi / 180));
}

/// `Number` is a double or a dual one. It keeps its working space from one formula to the next.
template <class Number>
class FormulaEvaluator {
 public:
  /// `read(variable, values)` fills in a variable's value at each point. The result lasts until the
  /// next call. Where a formula has no value, as a root of a negative number has none, it is NaN.
  template <class Read>
  std::span<const Number> operator()(const Formula& formula, std::size_t points, const Read& read) {
    std::size_t count = 0;
    for (const FormulaStep& step : formula) {
      count += 1 - operands_of(step.kind);
      waiting_.resize(std::max(waiting_.size(), count));
      std::vector<Number>& top = waiting_[count - 1];
      top.resize(points);
      if (step.kind == Kind::constant) std::ranges::fill(top, Number(step.constant));
      if (step.kind == Kind::variable) read(step.variable, std::span(top));
      if (operands_of(step.kind) == 1) apply(step.kind, top);
      if (operands_of(step.kind) == 2) combine(step.kind, top, waiting_[count]);
    }
    return waiting_.front();
  }

 private:
  using Kind = FormulaStep::Kind;

  static void apply(Kind kind, std::span<Number> values) {
    for (Number& x : values) {
      if (kind == Kind::negate || kind == Kind::square_root) {
        x = kind == Kind::negate ? -x : raised(x, Number(0.5));
        continue;
      }
      const auto [cosine, sine] = direction_in_degrees(x);
      x = kind == Kind::sine ? sine : kind == Kind::cosine ? cosine : sine / cosine;
    }
  }

  static void combine(Kind kind, std::span<Number> left, std::span<const Number> right) {
    const auto each = [&](const auto& operation) {
      std::ranges::transform(left, right, left.begin(), operation);
    };
    using Of = const Number&;
    // NaN passes through, so that min and max hide no fault.
    const auto lacks = [](Of x) { return std::isnan(value_of(x)); };
    if (kind == Kind::add) each(std::plus());
    if (kind == Kind::subtract) each(std::minus());
    if (kind == Kind::multiply) each(std::multiplies());
    if (kind == Kind::divide) each(std::divides());
    if (kind == Kind::power) each([](Of a, Of b) { return raised(a, b); });
    if (kind == Kind::least) each([&](Of a, Of b) { return b < a || lacks(b) ? b : a; });
    if (kind == Kind::greatest) each([&](Of a, Of b) { return b > a || lacks(b) ? b : a; });
  }

  std::vector<std::vector<Number>> waiting_;
};

}  // namespace bucklemap::detail
