#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include <bucklemap/detail/numeric/dual.hpp>
#include <bucklemap/detail/numeric/elementary.hpp>

namespace bucklemap::detail {

/// One step of a formula in reverse Polish order: it pushes a number, or acts on the latest ones.
struct FormulaStep {
  /// The angle of a sine, a cosine or a tangent is in degrees.
  enum class Kind : std::uint8_t {
    constant,
    variable,
    negate,
    sine,
    cosine,
    tangent,
    add,
    subtract,
    multiply,
    divide,
    // Only a user's formula has these.
    square_root,
    power,
    least,
    greatest
  };

  Kind kind;
  std::size_t variable = 0;
  double constant = 0;
};

/// Tells how many of the waiting numbers a step takes. It leaves one in their place.
BUCKLEMAP_INLINE int operands_of(FormulaStep::Kind kind) {
  using Kind = FormulaStep::Kind;
  if (kind == Kind::constant || kind == Kind::variable) return 0;
  return kind < Kind::add || kind == Kind::square_root ? 1 : 2;
}

/// So many numbers may wait at once.
inline constexpr std::size_t max_formula_depth = 8;

/// Applies a step that takes one number.
template <class Number>
BUCKLEMAP_INLINE Number applied(FormulaStep::Kind kind, const Number& x) {
  using Kind = FormulaStep::Kind;
  if (kind == Kind::negate) return -x;
  if (kind == Kind::square_root) return sqrt(x);
  const double whole_turns = 360 * std::rint(value_of(x) / 360);
  const auto [cosine, sine] = unit_vector((x - Number(whole_turns)) * (pi / 180));
  return kind == Kind::sine ? sine : kind == Kind::cosine ? cosine : sine / cosine;
}

/// Applies a step that takes two numbers. A power must be a square or a square root.
template <class Number>
BUCKLEMAP_INLINE Number combined(FormulaStep::Kind kind, const Number& a, const Number& b) {
  using Kind = FormulaStep::Kind;
  if (kind == Kind::add) return a + b;
  if (kind == Kind::subtract) return a - b;
  if (kind == Kind::multiply) return a * b;
  if (kind == Kind::divide) return a / b;
  if (kind == Kind::power) return value_of(b) == 2 ? a * a : sqrt(a);
  // A NaN passes through, so that min and max hide no fault.
  const bool takes_second = kind == Kind::least ? b < a : b > a;
  return takes_second || !(value_of(b) <= infinity) ? b : a;
}

/// Evaluates a formula at one point. `read` gives the value of a variable, by its number.
template <class Number, class Read>
BUCKLEMAP_INLINE Number evaluate(std::span<const FormulaStep> steps, const Read& read) {
  using Kind = FormulaStep::Kind;
  // Most of a shape's formulas are one name.
  if (steps.size() == 1 && steps[0].kind == Kind::variable) return read(steps[0].variable);
  std::array<Number, max_formula_depth> waiting;
  std::size_t count = 0;
  Number latest(0.0);
  for (const FormulaStep& step : steps) {
    if (step.kind == Kind::constant || step.kind == Kind::variable) {
      waiting[count++] = latest;
      latest = step.kind == Kind::constant ? Number(step.constant) : read(step.variable);
    } else if (operands_of(step.kind) == 1) {
      latest = applied(step.kind, latest);
    } else {
      latest = combined(step.kind, waiting[--count], latest);
    }
  }
  return latest;
}

}  // namespace bucklemap::detail
