#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include <bucklemap/detail/numeric/formula.hpp>

namespace bucklemap::detail {

using Formula = std::vector<FormulaStep>;

inline Formula constant_formula(double value) {
  return {{.kind = FormulaStep::Kind::constant, .constant = value}};
}
inline Formula variable_formula(std::size_t number) {
  return {{.kind = FormulaStep::Kind::variable, .variable = number}};
}

/// Of the program's own text, such as "web - 2*inset/tan(angle)". It has numbers, names, brackets,
/// + − * /, and sin, cos and tan of degrees. `meaning_of` gives the formula for each name, in turn.
Formula parse_formula(std::string_view text,
                      const std::function<Formula(std::string_view)>& meaning_of);

/// Its value, if it has no variables.
std::optional<double> constant_value(const Formula& formula);

}  // namespace bucklemap::detail
