#pragma once

#include <array>
#include <cstdint>
#include <span>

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
    // Only a user's formula has these, and the host evaluates it.
    square_root,
    power,
    least,
    greatest
  };

  Kind kind;
  std::size_t variable = 0;
  double constant = 0;
};

/// How many numbers may wait at once.
inline constexpr std::size_t max_formula_depth = 8;

/// Of a shape's formula. `read` gives the value of a variable, by its number.
template <class Number, class Read>
BUCKLEMAP_INLINE Number evaluate(std::span<const FormulaStep> steps, const Read& read) {
  using Kind = FormulaStep::Kind;
  // Most are one name.
  if (steps.size() == 1 && steps[0].kind == Kind::variable) return read(steps[0].variable);
  std::array<Number, max_formula_depth> waiting;
  std::size_t count = 0;
  Number latest(0.0);
  for (const FormulaStep& step : steps) {
    if (step.kind == Kind::constant || step.kind == Kind::variable) {
      waiting[count++] = latest;
      latest = step.kind == Kind::constant ? Number(step.constant) : read(step.variable);
    } else if (step.kind == Kind::negate) {
      latest = -latest;
    } else if (step.kind < Kind::add) {
      const auto [cosine, sine] = unit_vector(latest * (pi / 180));
      latest = step.kind == Kind::sine ? sine : step.kind == Kind::cosine ? cosine : sine / cosine;
    } else {
      const Number earlier = waiting[--count];
      latest = step.kind == Kind::add        ? earlier + latest
               : step.kind == Kind::subtract ? earlier - latest
               : step.kind == Kind::multiply ? earlier * latest
                                             : earlier / latest;
    }
  }
  return latest;
}

}  // namespace bucklemap::detail
