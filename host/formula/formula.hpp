// Reading formulas. A formula becomes a list of arithmetic steps, and is never run as code.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include <bucklemap/detail/numeric/formula.hpp>

#include "host/units/unit.hpp"

namespace bucklemap::detail {

using Formula = std::vector<FormulaStep>;

inline Formula constant_formula(double value) {
  return {{.kind = FormulaStep::Kind::constant, .constant = value}};
}
inline Formula variable_formula(std::size_t number) {
  return {{.kind = FormulaStep::Kind::variable, .variable = number}};
}

/// Whether `evaluate` can take it: it is not too deep, and its powers are squares or square roots.
/// Any other power is the C library's, whose last bit a GPU does not share.
bool suits_a_kernel(const Formula& formula);

/// A formula whose names have no meanings yet.
struct WrittenFormula {
  /// The number of a variable is its place in `names`.
  Formula steps;
  /// As they were typed.
  std::vector<std::string> names;
  /// These are the units of the constants that have one, by their place in `steps`.
  std::map<std::size_t, Unit> units;
};

/// It has numbers, which may have units, names, brackets, + − * / ^, `sqrt`, `min` and `max`, and
/// `sin`, `cos` and `tan` of degrees. Refuses anything else.
WrittenFormula read_formula(std::string_view text, std::string_view place);

/// Whether a text in the place of a number is meant as a formula, and not as an amount such as
/// "3 m" or as a number that is mistyped.
bool is_formula(std::string_view text);

/// Each word of a text that could be a name.
std::vector<std::string> names_in(std::string_view text);
bool is_name(std::string_view word);

/// One formula is less than another, or no greater.
struct Comparison {
  /// As they were typed.
  std::string lesser, greater;
  bool is_strict = false;
  /// In the order in which it was written.
  std::string text;
};

/// Reads the comparisons of a text such as "web >= 100" or "0.3 <= flange/web <= 1". None if it has
/// no such sign.
std::vector<Comparison> read_comparisons(std::string_view text, std::string_view place);

/// Parses a shape's own text, such as "web - 2*inset/tan(angle)", for a kernel to evaluate.
/// `meaning_of` gives the formula for each name, in turn.
Formula parse_formula(std::string_view text,
                      const std::function<Formula(std::string_view)>& meaning_of);

/// The value of a shape's formula, if it has no variables.
std::optional<double> constant_value(const Formula& formula);

}  // namespace bucklemap::detail
