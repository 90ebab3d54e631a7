#include "host/config/messages.hpp"
#include "host/model/material_curve.hpp"

namespace bucklemap::detail {
namespace {

/// Any elastic model, with each of its stresses reduced by a material curve.
class InelasticModel final : public Model {
 public:
  InelasticModel(std::unique_ptr<Model> elastic, MaterialCurve curve, Settings& settings)
      : elastic_(std::move(elastic)), curve_(std::move(curve)), outputs_(elastic_->outputs()) {
    std::size_t next = column_count(*elastic_);
    outputs_.pop_back();
    for (const OutputColumn& output : elastic_->outputs()) {
      if (!output.name.starts_with("stress")) continue;
      stresses_.emplace_back(output.column, next);
      outputs_.push_back(
          real_output(output.name + "_inelastic", "inelastic " + output.meaning, next++));
    }
    if (stresses_.empty()) {
      refuse(settings.origin(),
             "a material curve needs a critical stress, and this config gives none. Add gamma or a "
             "length.");
    }
    regime_ = next++;
    outputs_.push_back({{"regime",
                         "how far plasticity matters",
                         Output::Type::flag,
                         {"none", "elastic", "inelastic", "yield"}},
                        regime_});
    if (const Value* wanted = settings.take(effective_width_key);
        wanted != nullptr && wanted->as_boolean()) {
      ultimate_ = next;
      outputs_.push_back(
          real_output("stress_ultimate", "ultimate stress by effective width", next));
    }
    outputs_.push_back(status_output());
  }

  Kernel kernel() const override { return elastic_->kernel(); }
  std::vector<OutputColumn> outputs() const override { return outputs_; }
  Rivals rivals() const override { return elastic_->rivals(); }
  std::optional<Sharing> sharing() const override { return elastic_->sharing(); }
  std::size_t tile_points() const override { return elastic_->tile_points(); }
  std::optional<ResultTable> buckled_shape(std::span<const double> point) const override {
    return elastic_->buckled_shape(point);
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const auto elastic = elastic_->fault(point);
    return elastic ? elastic : curve_.fault(point);
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    elastic_->prepare(parameters, inputs);
    std::vector<double> point;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      // Every kernel takes NaN in its first input as bad input.
      if (curve_.fault(point)) inputs[0][row] = not_a_number;
    }
  }

  void finish(const Columns& parameters, const Columns& inputs, Columns& results) const override {
    elastic_->finish(parameters, inputs, results);
    for (std::size_t row = 0; row < results.rows(); ++row) {
      const Row point{parameters, row};
      for (const auto& [source, target] : stresses_)
        results[target][row] = curve_.inelastic_stress(point, results[source][row]);
      const double elastic = results[stresses_.front().first][row];
      const double inelastic = results[stresses_.front().second][row];
      const double yield = curve_.yield_stress(point);
      const bool yields =
          elastic >= yield || results[status_column][row] == code(Status::above_limit);
      results[regime_][row] = yields ? 3 : inelastic < 0.99 * elastic ? 2 : elastic > 0 ? 1 : 0;
      if (!ultimate_) continue;
      // Only a plate has strength after buckling.
      const auto mode = static_cast<Mode>(results[mode_column][row]);
      const bool overall =
          mode == Mode::flexural || mode == Mode::torsional || mode == Mode::flexural_torsional;
      results[*ultimate_][row] = overall ? not_a_number : min(yield, sqrt(elastic * yield));
    }
  }

 private:
  std::unique_ptr<Model> elastic_;
  MaterialCurve curve_;
  std::vector<OutputColumn> outputs_;
  /// The column of each elastic stress, and of its inelastic one.
  std::vector<std::pair<std::size_t, std::size_t>> stresses_;
  std::size_t regime_ = 0;
  Column ultimate_;
};

}  // namespace

std::unique_ptr<Model> with_material_curve(std::unique_ptr<Model> elastic, Parameters& parameters) {
  std::optional<MaterialCurve> curve = MaterialCurve::read(parameters, elastic->is_plate_theory());
  if (!curve) return elastic;
  return std::make_unique<InelasticModel>(std::move(elastic), std::move(*curve),
                                          parameters.settings());
}

}  // namespace bucklemap::detail
