#include "host/model/formulas/chain_rule.hpp"

#include "host/config/given_units.hpp"
#include "host/model/plan/gradients.hpp"

namespace bucklemap::detail {
namespace {

/// The outputs that have derivatives, in order.
std::vector<std::string> differentiated(const std::vector<OutputColumn>& outputs,
                                        const std::vector<Parameter>& parameters) {
  std::vector<std::string> names;
  for (const Output& output : outputs) {
    const auto has_slope = [&](const Parameter& by) {
      return std::ranges::count(outputs, slope_output(output.name, by).name, &Output::name) > 0;
    };
    if (std::ranges::any_of(parameters, has_slope)) names.push_back(output.name);
  }
  return names;
}

/// The model holds these as constants, so a derivative by a variable in them would lack a part.
void refuse_formulas_held(Settings& settings) {
  for (const char* name : {"walls", "stress"}) {
    Value* given = settings.number_named(name);
    if (given == nullptr) continue;
    visit_numbers_of(*given, settings.known(), [name](const Value& number, const UnitKind&) {
      if (!number.is_of_formula()) return;
      refuse(number.place,
             "a gradient at one point cannot follow the formula in {}. Give a number there, or "
             "give a list for each number whose derivative you want.",
             name);
    });
  }
}

}  // namespace

ChainRule::ChainRule(Parameters& parameters, const Relations& relations, ColumnPlan& plan) {
  const std::vector<Parameter>& all = parameters.all();
  const std::vector<OutputColumn> outputs = plan.outputs();
  if (std::ranges::none_of(outputs, is_slope, &Output::name)) return;
  if (std::ranges::none_of(all, &Parameter::varies)) refuse_formulas_held(parameters.settings());
  directions_ = gradient_parameters(parameters);
  std::erase_if(directions_, [&all](std::size_t i) { return !all[i].formula.empty(); });

  for (const std::string& of : differentiated(outputs, all)) {
    Slopes& slopes = slopes_.emplace_back();
    for (std::size_t i = 0; i < relations.model_parameters; ++i) {
      const auto own = std::ranges::find(outputs, slope_output(of, all[i]).name, &Output::name);
      if (own == outputs.end()) continue;
      slopes.partial.emplace_back(i, own->column);
      plan.withdraw(own->name);
    }
    for (const std::size_t i : directions_) {
      const Output total = slope_output(of, all[i]);
      slopes.total.push_back(plan.publish(total, plan.add(total.name + " in all")));
    }
  }
}

void ChainRule::apply(const Relations& relations, TileWork& tile) const {
  using Number = Dual<double>;
  FormulaEvaluator<Number> evaluator;
  // How fast each parameter changes along one direction.
  Columns rates;
  rates.resize(slopes_.empty() ? 0 : tile.parameters.count(), tile.rows());
  const auto read = [&](std::size_t name, std::span<Number> values) {
    for (std::size_t row = 0; row < values.size(); ++row) {
      values[row].value = tile.parameters[name][row];
      values[row].slopes[0] = rates[name][row];
    }
  };
  const std::span<const double> status = tile[ColumnPlan::status()];
  for (std::size_t direction = 0; direction < directions_.size(); ++direction) {
    for (std::size_t i = 0; i < rates.count(); ++i)
      fill_column(rates[i], i == directions_[direction] ? 1 : 0);
    for (const auto& [parameter, formula] : relations.derivations) {
      std::ranges::transform(evaluator(formula, tile.rows(), read), rates[parameter].begin(),
                             [](const Number& value) { return value.slopes[0]; });
    }
    for (const Slopes& slopes : slopes_) {
      const std::span<double> total = tile[slopes.total[direction]];
      for (std::size_t row = 0; row < total.size(); ++row) {
        total[row] = status[row] == code(Status::ok) ? 0 : not_a_number;
        for (const auto& [parameter, column] : slopes.partial) {
          if (rates[parameter][row] != 0) total[row] += tile[column][row] * rates[parameter][row];
        }
      }
    }
  }
}

}  // namespace bucklemap::detail
