#include "host/formula/formula_units.hpp"

#include <cmath>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// Returns the powers of the product of `a` and `b` to that power.
Powers product_of(const Powers& a, const Powers& b, double power) {
  return {std::max(a.known, b.known), a.force + power * b.force, a.length + power * b.length};
}

/// A part of a formula, with its value if that is plain to see.
struct Term {
  Powers powers;
  double constant = not_a_number;
};

Term term_of(FormulaStep::Kind kind, const Term& a, const Term& b) {
  using Kind = FormulaStep::Kind;
  const Powers plain;
  if (kind == Kind::negate) return {a.powers, -a.constant};
  if (kind == Kind::square_root) return {product_of(plain, a.powers, 0.5)};
  if (operands_of(kind) == 1) return {a.powers.beside(plain)};
  if (kind == Kind::multiply) return {product_of(a.powers, b.powers, 1), a.constant * b.constant};
  if (kind == Kind::divide) return {product_of(a.powers, b.powers, -1), a.constant / b.constant};
  if (kind != Kind::power) return {a.powers.beside(b.powers)};
  if (std::isfinite(b.constant)) return {product_of(plain, a.powers, b.constant)};
  return {a.powers.beside(plain).beside(b.powers)};
}

}  // namespace

Powers Powers::of(const std::optional<UnitKind>& kind) {
  if (!kind) return {Known::not_at_all};
  return {Known::surely, 1.0 * kind->force, 1.0 * kind->length};
}

std::optional<UnitKind> Powers::kind() const {
  const auto is_whole = [](double power) { return power == std::round(power) && abs(power) < 10; };
  if (known != Known::surely || !is_whole(force) || !is_whole(length)) return {};
  return UnitKind{static_cast<int>(force), static_cast<int>(length)};
}

Powers Powers::beside(const Powers& other) const {
  if (known == Known::not_at_all) return other;
  if (other.known == Known::not_at_all) return *this;
  const bool is_like = abs(force - other.force) + abs(length - other.length) < 1e-9;
  return is_like && known == other.known ? *this : Powers{Known::unlike};
}

Powers powers_of(const WrittenFormula& formula, std::span<const Powers> of_names) {
  std::vector<Term> waiting;
  for (std::size_t i = 0; i < formula.steps.size(); ++i) {
    const auto& [kind, variable, constant] = formula.steps[i];
    if (kind == FormulaStep::Kind::variable) {
      waiting.push_back({of_names[variable]});
    } else if (formula.units.contains(i)) {
      waiting.push_back({Powers::of(formula.units.at(i).kind)});
    } else if (kind == FormulaStep::Kind::constant) {
      // Zero is the same in all units.
      waiting.push_back({constant == 0 ? Powers::of({}) : Powers{}, constant});
    } else {
      const Term latest = waiting.back();
      if (operands_of(kind) == 2) waiting.pop_back();
      waiting.back() = term_of(kind, waiting.back(), latest);
    }
  }
  return waiting.front().powers;
}

void require_like_units(const Powers& powers, std::string_view text, std::string_view place,
                        const UnitSystem& system) {
  if (powers.known != Powers::Known::unlike) return;
  refuse(place,
         "the units of {} are in doubt, since its terms are not all of the kind that is needed. "
         "Give each number that is not a plain ratio its unit, as in 100 mm or 30 kN{}.",
         in_quotes(text),
         system.takes_bare_numbers() ? "" : ", or set units to N_mm or kip_in for bare ones");
}

Formula in_system(const WrittenFormula& formula, const UnitSystem& system, std::string_view place) {
  Formula steps = formula.steps;
  for (const auto& [i, unit] : formula.units) {
    double& constant = steps[i].constant;
    constant = system.number_of(
        {"a number in this formula", std::string(place), unit.kind, {constant, unit}});
  }
  return steps;
}

}  // namespace bucklemap::detail
