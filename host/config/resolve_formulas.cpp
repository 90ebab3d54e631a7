#include "host/config/resolve_formulas.hpp"

#include <algorithm>
#include <cmath>

#include "host/config/given_units.hpp"
#include "host/config/range.hpp"
#include "host/formula/evaluator.hpp"
#include "host/text/numbers.hpp"

namespace bucklemap::detail {
namespace {

/// What a model can know of a number before it has the points.
struct Estimate {
  /// Where all that varies is at its low end, its middle and its high end. NaN is not known.
  std::array<double, 3> values;
  bool varies;
};

class FormulaResolver {
 public:
  FormulaResolver(Settings& settings, const std::vector<std::string>& scattered)
      : settings_(settings), system_(settings.units().system), scattered_(scattered) {}

  void resolve_all() {
    for (const std::string& name : settings_.names()) resolve_in(name);
  }

 private:
  void resolve_in(const std::string& name) {
    Value& setting = *settings_.number_named(name);
    if (setting.kind == Value::Kind::formula) {
      estimate_of(name, setting);
      return;
    }
    visit_numbers_of(setting, settings_.known(), [&](Value& number, const UnitKind& kind) {
      if (number.kind == Value::Kind::formula) resolve(number, target_of(name, kind));
    });
  }

  /// A variable that has no unit may measure anything.
  std::optional<UnitKind> target_of(const std::string& name, const UnitKind& kind) const {
    const bool is_open = kind == unit_kind::ratio && settings_.find_variable(name) != nullptr;
    return is_open ? std::nullopt : std::optional(kind);
  }

  Estimate estimate_of(const std::string& name, Value& value) {
    if (const auto known = estimates_.find(name); known != estimates_.end()) return known->second;
    begin_with(name, value);
    const std::optional<UnitKind> target = target_of(name, settings_.unit_kind(name));
    if (value.kind == Value::Kind::formula) {
      const Powers powers = resolve(value, target);
      if (!target) settings_.set_kind_of_variable(name, powers.kind());
    }
    for (Value& item : value.items) {
      if (item.kind == Value::Kind::formula && value.kind != Value::Kind::column)
        resolve(item, target);
    }
    open_.pop_back();
    Estimate estimate = estimate_given(name, value);
    estimate.varies = estimate.varies || std::ranges::count(scattered_, folded(name)) > 0;
    return estimates_[name] = estimate;
  }

  void begin_with(const std::string& name, const Value& value) {
    constexpr std::size_t longest_chain = 100;
    if (const auto earlier = std::ranges::find(open_, name); earlier != open_.end()) {
      refuse(value.place, "these formulas form a cycle: {} needs {}. Give one of them a number.",
             fmt::join(earlier, open_.end(), " needs "), name);
    }
    if (open_.size() == longest_chain) {
      refuse(value.place, "formulas are nested over {} deep on the way from {} to {}. Use fewer.",
             longest_chain, open_.front(), name);
    }
    open_.push_back(name);
  }

  /// Its formulas have been resolved.
  Estimate estimate_given(const std::string& name, const Value& value) const {
    if (value.kind == Value::Kind::formula) return {value.estimates, true};
    if (value.kind == Value::Kind::column) {
      const double usual = value.items.empty() ? not_a_number : usual_of(name, value.items.front());
      return {{not_a_number, usual, not_a_number}, true};
    }
    if (value.kind == Value::Kind::table) {
      const Range range = Range::read(value);
      return {{range.from, (range.from + range.to) / 2, range.to}, true};
    }
    if (value.kind != Value::Kind::list)
      return {{value.as_number(), value.number, value.number}, false};
    std::vector<double> all;
    for (const Value& item : value.as_list("[20, 50, 100]")) all.push_back(item.as_number());
    return {{std::ranges::min(all), all[(all.size() - 1) / 2], std::ranges::max(all)}, true};
  }

  /// Estimates the config's own value, whose place a column has taken.
  double usual_of(const std::string& name, const Value& replaced) const {
    if (replaced.kind == Value::Kind::number) return replaced.number;
    if (const Value* from = replaced.find("from")) return usual_of(name, *from);
    if (!replaced.items.empty()) return usual_of(name, replaced.items.front());
    const auto [number, unit] = read_amount(replaced.text);
    const std::optional<Unit> given = Unit::read(unit);
    const std::optional<Unit> own = system_.unit_of(settings_.unit_kind(name));
    const bool is_known = number.value && given && own && given->kind == own->kind;
    return is_known ? converted(*number.value, *given, *own) : not_a_number;
  }

  /// `target` is the kind that it must have.
  Powers resolve(Value& value, const std::optional<UnitKind>& target) {
    const WrittenFormula formula = read_formula(value.typed_text, value.place);
    std::vector<Estimate> parts;
    std::vector<Powers> of_names;
    for (const std::string& typed : formula.names) {
      const std::string name = settings_.spelt(typed);
      parts.push_back(estimate_of(name, number_for(name, value)));
      of_names.push_back(powers_of_name(settings_, name));
    }
    const Powers powers = powers_of(formula, of_names);
    if (!formula.units.empty() || !system_.takes_bare_numbers())
      require_like_units(powers.beside(Powers::of(target)), value.typed_text, value.place, system_);

    const auto read = [&parts](std::size_t name, std::span<double> values) {
      std::ranges::copy(parts[name].values, values.begin());
    };
    std::ranges::copy(
        evaluator_(in_system(formula, system_, value.place), value.estimates.size(), read),
        value.estimates.begin());
    value.number = value.estimates[1];
    // Where its units are not sure, a formula is as doubtful as a bare number.
    if (target && powers.kind() != target && system_.takes_bare_numbers()) {
      const Amount greatest{
          std::fmax(value.number, std::fmax(value.estimates[0], value.estimates[2]))};
      const std::array bare{
          given_amount(value.name, value.place, *target, greatest, settings_.known())};
      system_.check_bare(bare, settings_.doubts());
    }
    if (std::ranges::any_of(parts, &Estimate::varies)) return powers;
    if (!std::isfinite(value.number)) {
      refuse(value.place,
             "the formula {} of {} has no value. Look for a root of a negative number, or a "
             "division by 0.",
             in_quotes(value.typed_text), value.name);
    }
    value.kind = Value::Kind::number;
    return powers;
  }

  /// Refuses a name that the formula cannot use.
  Value& number_for(const std::string& name, const Value& formula) {
    const auto key = std::ranges::find(settings_.known(), name, &Key::name);
    const bool is_key = key != settings_.known().end();
    Value* given = settings_.number_named(name);
    if (given != nullptr && (is_key ? key->kind == Key::Kind::number : is_numbered(name)))
      return *given;
    const std::string start =
        trimmed(formula.typed_text) == name
            ? fmt::format("{} is {}", formula.name, in_quotes(name))
            : fmt::format("the formula of {} has {}", formula.name, in_quotes(name));
    if (is_key && key->kind != Key::Kind::number)
      refuse(formula.place, "{}, which is not one number. Use a number or a variable.", start);
    if (is_key)
      refuse(formula.place, "{}, which is not given. Give it a value, even its default.", start);
    refuse(formula.place,
           "{}, which is not a finite number, and is an unknown name. {}Give a number, or add that "
           "name under [variables].",
           start, likely_name(name));
  }

  std::string likely_name(const std::string& name) const {
    const std::string likely = nearest(name, settings_.names());
    const bool is_close =
        3 * edit_distance(lower_case(name), lower_case(likely)) <= name.size() + 1;
    return is_close ? fmt::format("Did you mean {}? ", likely) : "";
  }

  Settings& settings_;
  const UnitSystem& system_;
  const std::vector<std::string>& scattered_;
  std::map<std::string, Estimate> estimates_;
  /// The names whose formulas wait for one another.
  std::vector<std::string> open_;
  FormulaEvaluator<double> evaluator_;
};

}  // namespace

void resolve_formulas(Settings& settings, const std::vector<std::string>& scattered) {
  if (settings.has_formulas()) FormulaResolver(settings, scattered).resolve_all();
}

Powers powers_of_name(const Settings& settings, std::string_view name) {
  const UnitKind kind = settings.unit_kind(name);
  const Value* variable =
      settings.find_variable(name) != nullptr ? settings.peek({"", name, ""}) : nullptr;
  const bool is_open = variable != nullptr && kind == unit_kind::ratio &&
                       (settings.units().system.takes_bare_numbers() || variable->is_of_formula());
  return Powers::of(is_open ? std::nullopt : std::optional(kind));
}

}  // namespace bucklemap::detail
