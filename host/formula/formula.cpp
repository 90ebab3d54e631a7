#include "host/formula/formula.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/text/decoder.hpp"
#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"
#include "host/units/amount.hpp"

namespace bucklemap::detail {
namespace {

bool starts_name(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }
bool continues_name(char c) { return starts_name(c) || is_digit(c) || c == '_'; }

/// Empty if the text starts with none.
std::string_view leading_name(std::string_view text) {
  if (text.empty() || !starts_name(text.front())) return {};
  return {text.begin(), std::ranges::find_if_not(text, continues_name)};
}

std::string in_plain_operators(std::string_view text) {
  constexpr std::array<Spelling, 13> signs{{{"**", "^"},
                                            {"×", "*"},
                                            {"·", "*"},
                                            {"÷", "/"},
                                            {"−", "-"},
                                            {"–", "-"},
                                            {"²", "^2"},
                                            {"≤", "<="},
                                            {"≥", ">="},
                                            {"\u00A0", " "},
                                            {"\t", " "},
                                            {"\r", " "},
                                            {"\n", " "}}};
  return respelt(std::string(text), signs);
}

class FormulaParser {
 public:
  FormulaParser(std::string_view text, std::string_view place)
      : text_(in_plain_operators(text)), rest_(text_), place_(place) {}

  WrittenFormula parse() {
    constexpr std::size_t longest = 10'000;
    if (text_.size() > longest) {
      refuse(place_, "the formula {} has over {} characters. Split it among [variables].",
             in_quotes(text_), with_commas(longest));
    }
    sum();
    require(rest_.empty(), "one of + - * / ^");
    return formula_;
  }

 private:
  using Kind = FormulaStep::Kind;

  void require(bool holds, std::string_view wanted) const {
    if (holds) return;
    refuse(place_, "{} is not a number or a formula. Put {} {}.", in_quotes(text_), wanted,
           rest_.empty() ? "at its end" : "in place of " + in_quotes(rest_));
  }

  void add(Kind kind) { formula_.steps.push_back({kind}); }

  void skip_spaces() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  }

  /// Passes over spaces, and then over `word` if that comes next.
  bool take(std::string_view word) {
    skip_spaces();
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void sum() {
    product();
    for (bool adds = take("+"); adds || take("-"); adds = take("+")) {
      product();
      add(adds ? Kind::add : Kind::subtract);
    }
  }

  void product() {
    factor();
    for (bool multiplies = take("*"); multiplies || take("/"); multiplies = take("*")) {
      factor();
      add(multiplies ? Kind::multiply : Kind::divide);
    }
  }

  /// As in mathematics, −2^2 is −4, and 2^3^2 is 2^9.
  void factor() {
    constexpr int deepest = 32;
    if (++depth_ > deepest) {
      refuse(place_, "the formula {} is nested over {} deep. Split it among [variables].",
             in_quotes(text_), deepest);
    }
    if (take("-")) {
      factor();
      add(Kind::negate);
    } else if (take("+")) {
      factor();
    } else {
      operand();
      if (take("^")) {
        factor();
        add(Kind::power);
      }
    }
    --depth_;
  }

  void operand() {
    if (take("(")) {
      sum();
      require(take(")"), "a closing bracket");
      return;
    }
    const std::string_view name = leading_name(rest_);
    if (name.empty()) return number();
    rest_.remove_prefix(name.size());
    if (take("(")) return function(name);
    const auto known = std::ranges::find(formula_.names, name);
    formula_.steps.push_back(variable_formula(known - formula_.names.begin()).front());
    if (known == formula_.names.end()) formula_.names.emplace_back(name);
  }

  void function(std::string_view name) {
    using Function = std::pair<std::string_view, Kind>;
    constexpr std::array<Function, 6> functions{{{"sqrt", Kind::square_root},
                                                 {"min", Kind::least},
                                                 {"max", Kind::greatest},
                                                 {"sin", Kind::sine},
                                                 {"cos", Kind::cosine},
                                                 {"tan", Kind::tangent}}};
    const auto* const found = std::ranges::find(functions, lower_case(name), &Function::first);
    if (found == functions.end()) {
      refuse(place_,
             "the formula {} has the unknown function {}. Use sqrt, min, max, sin, cos or tan, or "
             "put * before the bracket.",
             in_quotes(text_), in_quotes(name));
    }
    sum();
    if (operands_of(found->second) == 1) {
      add(found->second);
    } else {
      require(take(","), "a comma and a second number");
      do {
        sum();
        add(found->second);
      } while (take(","));
    }
    require(take(")"), "a closing bracket");
  }

  void number() {
    double value = 0;
    const char* const first = std::to_address(rest_.begin());
    const auto [end, error] = std::from_chars(first, std::to_address(rest_.end()), value);
    require(error == std::errc{} && std::isfinite(value), "a name, a number or a bracket");
    rest_.remove_prefix(end - first);
    if (const std::optional<Unit> unit = take_unit()) formula_.units[formula_.steps.size()] = *unit;
    formula_.steps.push_back(constant_formula(value).front());
  }

  /// Such as "mm", "mm^2", "kN m", "kip-ft", "kN/m" or "N/mm^2".
  std::optional<Unit> take_unit() {
    skip_spaces();
    const auto end_of_symbol = [this](std::size_t start) {
      const std::size_t end = start + leading_name(rest_.substr(start)).size();
      const std::string_view after = rest_.substr(end, 2);
      const bool has_power =
          end > start && after.size() == 2 && after[0] == '^' && is_digit(after[1]);
      return has_power ? end + 2 : end;
    };
    const std::size_t one = end_of_symbol(0);
    if (one == 0) return {};
    const bool goes_on = rest_.find_first_of(" /-", one) == one;
    const std::size_t two = goes_on ? end_of_symbol(one + 1) : one;
    for (const std::size_t length : {two, one}) {
      const std::optional<Unit> unit = Unit::read(rest_.substr(0, length));
      // "2t" is no mass, and "500 mm/t" has no tonnes.
      const bool is_meant =
          unit &&
          (length == one ? unit->kind.time == 0 || unit->kind == unit_kind::frequency
                         : length > one + 1 && unit->kind.force == 1 && unit->kind.time == 0);
      if (!is_meant || unit->kind == unit_kind::ratio) continue;
      rest_.remove_prefix(length);
      return unit;
    }
    return {};
  }

  std::string text_;
  std::string_view rest_, place_;
  WrittenFormula formula_;
  int depth_ = 0;
};

/// 1-5/8 and 10-6 are lengths on a drawing that lack their marks, and not differences.
bool has_dash_of_a_drawing(std::string_view text) {
  return text.find_first_not_of("0123456789./- ") == std::string_view::npos &&
         text.find('-', 1) != std::string_view::npos && text.find(" - ") == std::string_view::npos;
}

}  // namespace

bool suits_a_kernel(const Formula& formula) {
  using Kind = FormulaStep::Kind;
  std::size_t depth = 0;
  bool is_plain_exponent = false;
  for (const FormulaStep& step : formula) {
    depth += 1 - operands_of(step.kind);
    if (depth > max_formula_depth || (step.kind == Kind::power && !is_plain_exponent)) return false;
    is_plain_exponent = step.kind == Kind::constant && (step.constant == 2 || step.constant == 0.5);
  }
  return true;
}

WrittenFormula read_formula(std::string_view text, std::string_view place) {
  return FormulaParser(text, place).parse();
}

bool is_formula(std::string_view text) {
  constexpr std::string_view operators = "+-*/^(";
  const auto [number, unit] = read_amount(text);
  if (number.ambiguous) return false;
  const std::string plain = in_plain_operators(number.value ? unit : trimmed(text));
  const std::size_t first_operator = plain.find_first_of(operators);
  if (number.value) {
    // A unit may have those signs within it, as "kN/m" has.
    return first_operator == 0 || (first_operator != std::string::npos && !Unit::read(unit));
  }
  return (first_operator != std::string::npos || !leading_name(plain).empty()) &&
         !has_dash_of_a_drawing(plain);
}

std::vector<std::string> names_in(std::string_view text) {
  std::vector<std::string> names;
  while (!text.empty()) {
    const std::string_view name = leading_name(text);
    if (!name.empty()) names.emplace_back(name);
    text.remove_prefix(std::max<std::size_t>(1, name.size()));
  }
  return names;
}

bool is_name(std::string_view word) { return !word.empty() && leading_name(word) == word; }

std::vector<Comparison> read_comparisons(std::string_view text, std::string_view place) {
  const std::string plain = in_plain_operators(text);
  std::vector<std::string> sides;
  std::vector<std::string> signs;
  for (std::size_t start = 0;; start += signs.back().size()) {
    const std::size_t end = plain.find_first_of("<>=!", start);
    sides.emplace_back(trimmed(std::string_view(plain).substr(start, end - start)));
    if (end == std::string::npos) break;
    signs.push_back(plain.substr(end, plain.find_first_not_of("<>=!", end) - end));
    start = end;
  }
  std::vector<Comparison> all;
  for (std::size_t i = 0; i < signs.size(); ++i) {
    const std::string& sign = signs[i];
    if (sign != "<" && sign != "<=" && sign != ">" && sign != ">=") {
      refuse(place,
             "the requirement {} has the sign {}. Use <, <=, > or >=. To make two numbers equal, "
             "give one of them as a formula.",
             in_quotes(text), in_quotes(sign));
    }
    if (sides[i].empty() || sides[i + 1].empty())
      refuse(place, "the requirement {} has nothing on one side of {}. Give both.", in_quotes(text),
             sign);
    const bool rises = sign.starts_with('<');
    all.push_back({sides[rises ? i : i + 1], sides[rises ? i + 1 : i], sign.size() == 1,
                   fmt::format("{} {} {}", sides[i], sign, sides[i + 1])});
  }
  return all;
}

Formula parse_formula(std::string_view text,
                      const std::function<Formula(std::string_view)>& meaning_of) {
  const WrittenFormula written = read_formula(text, "a shape");
  Formula steps;
  for (const FormulaStep& step : written.steps) {
    const bool is_named = step.kind == FormulaStep::Kind::variable;
    std::ranges::copy(is_named ? meaning_of(written.names[step.variable]) : Formula{step},
                      std::back_inserter(steps));
  }
  int waiting = 0;
  for (const FormulaStep& step : steps) {
    waiting += 1 - operands_of(step.kind);
    precondition(step.kind <= FormulaStep::Kind::divide && waiting <= int{max_formula_depth},
                 "a kernel can evaluate a shape's formula");
  }
  return steps;
}

std::optional<double> constant_value(const Formula& formula) {
  if (std::ranges::count(formula, FormulaStep::Kind::variable, &FormulaStep::kind) > 0) return {};
  return evaluate<double>(formula, [](std::size_t /*variable*/) { return 0.0; });
}

}  // namespace bucklemap::detail
