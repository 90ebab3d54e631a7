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
    for (Number& x : values)
      x = kind == Kind::square_root ? raised(x, Number(0.5)) : applied(kind, x);
  }

  static void combine(Kind kind, std::span<Number> left, std::span<const Number> right) {
    for (std::size_t i = 0; i < left.size(); ++i)
      left[i] = kind == Kind::power ? raised(left[i], right[i]) : combined(kind, left[i], right[i]);
  }

  std::vector<std::vector<Number>> waiting_;
};

}  // namespace bucklemap::detail
