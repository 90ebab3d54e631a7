#include "host/config/formula.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

namespace {

class FormulaParser {
 public:
  FormulaParser(std::string_view text, const std::function<Formula(std::string_view)>& meaning_of)
      : text_(text), rest_(text), meaning_of_(meaning_of) {}

  Formula parse() {
    sum();
    require(rest_.empty(), "an operator");
    std::size_t depth = 0;
    for (const FormulaStep& step : steps_) {
      if (step.kind <= Kind::variable) require(++depth <= max_formula_depth, "fewer brackets");
      if (step.kind >= Kind::add) --depth;
    }
    return steps_;
  }

 private:
  using Kind = FormulaStep::Kind;

  void require(bool holds, std::string_view wanted) const {
    if (holds) return;
    throw std::logic_error(fmt::format("the formula {} needs {} after {} characters.",
                                       in_quotes(text_), wanted, text_.size() - rest_.size()));
  }

  /// Passes over spaces, and then over `word` if that comes next.
  bool take(std::string_view word) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void sum() {
    product();
    for (bool adds = take("+"); adds || take("-"); adds = take("+")) {
      product();
      steps_.push_back({adds ? Kind::add : Kind::subtract});
    }
  }

  void product() {
    factor();
    for (bool multiplies = take("*"); multiplies || take("/"); multiplies = take("*")) {
      factor();
      steps_.push_back({multiplies ? Kind::multiply : Kind::divide});
    }
  }

  void factor() {
    if (take("-")) {
      factor();
      steps_.push_back({Kind::negate});
    } else if (take("(")) {
      rest_of_brackets();
    } else if (!function("sin(", Kind::sine) && !function("cos(", Kind::cosine) &&
               !function("tan(", Kind::tangent)) {
      std::ranges::copy(name_or_number(), std::back_inserter(steps_));
    }
  }

  void rest_of_brackets() {
    sum();
    require(take(")"), "a closing bracket");
  }

  bool function(std::string_view opening, Kind kind) {
    if (!take(opening)) return false;
    rest_of_brackets();
    steps_.push_back({kind});
    return true;
  }

  Formula name_or_number() {
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" +-*/()"));
    require(!word.empty(), "a name or a number");
    rest_.remove_prefix(word.size());
    double number = 0;
    const char* const end = std::to_address(word.end());
    return std::from_chars(std::to_address(word.begin()), end, number).ptr == end
               ? constant_formula(number)
               : meaning_of_(word);
  }

  std::string_view text_, rest_;
  const std::function<Formula(std::string_view)>& meaning_of_;
  Formula steps_;
};

}  // namespace

Formula parse_formula(std::string_view text,
                      const std::function<Formula(std::string_view)>& meaning_of) {
  return FormulaParser(text, meaning_of).parse();
}

std::optional<double> constant_value(const Formula& formula) {
  if (std::ranges::count(formula, FormulaStep::Kind::variable, &FormulaStep::kind) > 0) return {};
  return evaluate<double>(formula, [](std::size_t /*variable*/) { return 0.0; });
}

}  // namespace bucklemap::detail
