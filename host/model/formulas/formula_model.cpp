#include "host/model/formulas/formula_model.hpp"

#include "host/model/formulas/chain_rule.hpp"
#include "host/model/plan/parameter_output.hpp"

namespace bucklemap::detail {
namespace {

bool is_reported(const Parameter& parameter, bool reports_fixed) {
  return parameter.form == Parameter::Form::formula ||
         (reports_fixed && !parameter.formula.empty());
}

/// Solves the points that meet their requirements in a tile of their own, so that they fill its
/// SIMD lanes, and the others cost only their formulas.
class FormulaModel final : public WrappingModel {
 public:
  FormulaModel(std::unique_ptr<Model> model, Parameters& parameters,
               std::shared_ptr<const Relations> relations, bool reports_fixed)
      : WrappingModel(std::move(model)),
        relations_(std::move(relations)),
        parameters_(parameters.all()),
        chain_rule_(parameters, *relations_, plan_),
        sharing_(inner().sharing()) {
    if (sharing_ && (relations_->derives_from(sharing_->parameter) ||
                     !parameters_[sharing_->parameter].formula.empty()))
      sharing_.reset();
    list_results();
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      if (!is_reported(parameters_[i], reports_fixed)) continue;
      Output output = parameter_output(parameters_[i]);
      // Where a point has no result, this need not be whole.
      output.type = Output::Type::real;
      reported_.emplace_back(i, plan_.publish_parameter(output));
    }
    if (!relations_->on_inputs.empty()) plan_.allow(Status::excluded);
  }

  /// So that enough points are left, where most are excluded.
  std::size_t best_tile_points() const override {
    const std::size_t own = inner().best_tile_points();
    return relations_->on_inputs.empty() ? own
                                         : std::max(own, std::min<std::size_t>(8 * own, 4096));
  }
  std::optional<Sharing> sharing() const override { return sharing_; }

  // Each of these takes a point whose formulas have their values.
  std::optional<Fault> fault(Point point) const override {
    if (relations_->exclusion(point)) return {};
    for (const Derivation& each : relations_->derivations) {
      if (auto fault = formula_fault(parameters_, each.parameter, point[each.parameter]))
        return fault;
    }
    for (const Requirement& each : relations_->on_inputs) {
      const auto [low, high] = Relations::sides_at(each, point);
      if (each.is_met(low, high)) continue;
      return Fault{0,
                   fmt::format("the requirement {} has no value here. Look for a root of a "
                               "negative number, or for 0/0.",
                               each.text),
                   Fault::Spoils::its_point};
    }
    return inner().fault(own_part(point));
  }
  std::optional<Fault> outside_rules(Point point) const override {
    return relations_->exclusion(point) ? std::nullopt : inner().outside_rules(own_part(point));
  }
  std::optional<ResultTable> buckled_shape(Point point, Extent extent) const override {
    return inner().buckled_shape(allowed(point), extent);
  }
  std::optional<ResultTable> signature_minima(Point point) const override {
    return inner().signature_minima(allowed(point));
  }
  std::optional<Calculation> calculation(Point point) const override {
    return inner().calculation(allowed(point));
  }

  void solve(TileWork& tile) const override {
    FormulaEvaluator<double> evaluator;
    for (const auto& [parameter, formula] : relations_->derivations) {
      std::ranges::copy(relations_->evaluate(formula, tile, evaluator),
                        tile.parameters[parameter].begin());
    }
    for (const auto& [parameter, column] : reported_)
      std::ranges::copy(tile.parameters[parameter], tile[column].begin());
    for (const auto& [column, blank] : results_) fill_column(tile[column], blank);

    const std::vector<std::size_t> rows = screen(tile, evaluator);
    if (!rows.empty()) solve_only(rows, tile);
    chain_rule_.apply(*relations_, tile);
  }

 private:
  /// A column that is read once a tile is solved, and what it holds for a point with no result.
  struct Result {
    ColumnId column;
    double blank;
  };

  void list_results() {
    const auto add = [this](ColumnId column, double blank) {
      if (std::ranges::count(results_, column, &Result::column) == 0)
        results_.push_back({column, blank});
    };
    for (const OutputColumn& output : inner().plan().outputs())
      add(output.column, output.type == Output::Type::real ? not_a_number : 0);
    add(ColumnPlan::mode(), 0);
    const Rivals rivals = inner().rivals();
    for (const ColumnId column : rivals.values) add(column, not_a_number);
    if (rivals.naming_margin) add(*rivals.naming_margin, not_a_number);
    for (const auto& each : inner().exact_counterpart().value_or(ExactCounterpart{}).parameters)
      add(each.second, not_a_number);
    if (!sharing_) return;
    add(sharing_->root, not_a_number);
    add(sharing_->half_waves, 0);
  }

  Point own_part(Point point) const { return point.first(relations_->model_parameters); }
  Point allowed(Point point) const {
    if (const std::optional<std::string> why = relations_->exclusion(point)) throw InputError(*why);
    return own_part(point);
  }

  /// Gives a status to each point that is not to be solved, and returns the others.
  std::vector<std::size_t> screen(TileWork& tile, FormulaEvaluator<double>& evaluator) const {
    const std::span<double> status = tile[ColumnPlan::status()];
    for (const std::size_t row : tile.rejected()) status[row] = code(Status::bad_input);
    for (const Derivation& each : relations_->derivations) {
      const Domain& domain = parameters_[each.parameter].domain;
      const std::span<const double> values = tile.parameters[each.parameter];
      for (std::size_t row = 0; row < values.size(); ++row) {
        if (!domain.holds_number(values[row])) status[row] = code(Status::bad_input);
      }
    }
    FormulaEvaluator<double> other;
    for (const Requirement& each : relations_->on_inputs) {
      const std::span<const double> low = relations_->evaluate(each.lesser, tile, evaluator);
      const std::span<const double> high = relations_->evaluate(each.greater, tile, other);
      for (std::size_t row = 0; row < status.size(); ++row) {
        if (each.is_met(low[row], high[row]) || status[row] == code(Status::excluded)) continue;
        status[row] =
            code(each.is_broken(low[row], high[row]) ? Status::excluded : Status::bad_input);
      }
    }
    std::vector<std::size_t> rows;
    rows.reserve(status.size());
    for (std::size_t row = 0; row < status.size(); ++row) {
      if (status[row] == code(Status::ok)) rows.push_back(row);
    }
    return rows;
  }

  void solve_only(const std::vector<std::size_t>& rows, TileWork& tile) const {
    const auto gather = [&rows](std::span<const double> from, std::span<double> to) {
      for (std::size_t i = 0; i < rows.size(); ++i) to[i] = from[rows[i]];
    };
    TileWork& part = tile.part();
    part.parameters.resize(relations_->model_parameters, rows.size());
    for (std::size_t i = 0; i < part.parameters.count(); ++i)
      gather(tile.parameters[i], part.parameters[i]);
    part.begin();
    part.recall_roots = [&] {
      if (!sharing_ || !tile.recall_roots) return;
      fill_column(tile[sharing_->known_half_waves], 0);
      tile.recall_roots();
      for (const ColumnId column : {sharing_->known_root, sharing_->known_half_waves})
        gather(tile[column], part[column]);
    };
    inner().solve(part);
    for (const Result& result : results_) {
      const std::span<const double> from = part[result.column];
      const std::span<double> to = tile[result.column];
      for (std::size_t i = 0; i < rows.size(); ++i) to[rows[i]] = from[i];
    }
  }

  std::shared_ptr<const Relations> relations_;
  std::vector<Parameter> parameters_;
  ChainRule chain_rule_;
  std::optional<Sharing> sharing_;
  std::vector<Result> results_;
  /// Each formula that is an output, with its column.
  std::vector<std::pair<std::size_t, ColumnId>> reported_;
};

}  // namespace

std::optional<Fault> formula_fault(const std::vector<Parameter>& parameters, std::size_t derived,
                                   double value) {
  const Parameter& own = parameters[derived];
  if (own.domain.holds_number(value)) return {};
  return Fault{derived, fmt::format("by the formula {}, {}", in_quotes(own.formula),
                                    own.domain.fault(own.name, value))};
}

std::unique_ptr<Model> with_formulas(std::unique_ptr<Model> model, Parameters& parameters,
                                     std::shared_ptr<const Relations> relations,
                                     bool reports_fixed) {
  const bool has_slopes = std::ranges::any_of(model->plan().outputs(), is_slope, &Output::name);
  const bool has_work =
      !relations->on_inputs.empty() || (has_slopes && !relations->derivations.empty()) ||
      std::ranges::any_of(parameters.all(), [reports_fixed](const Parameter& each) {
        return is_reported(each, reports_fixed);
      });
  if (!has_work) return model;
  return std::make_unique<FormulaModel>(std::move(model), parameters, std::move(relations),
                                        reports_fixed);
}

}  // namespace bucklemap::detail
