#include "host/config/keys.hpp"
#include "host/model/material/material_curve.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// Any elastic model, with each of its stresses reduced by a material curve.
class InelasticModel final : public WrappingModel {
 public:
  InelasticModel(std::unique_ptr<Model> elastic, MaterialCurve curve, Settings& settings)
      : WrappingModel(std::move(elastic)), curve_(std::move(curve)) {
    traits_.on_device.reset();
    for (const OutputColumn& output : inner().plan().outputs()) {
      if (role_of(output.name) != Role::elastic_stress) continue;
      stresses_.push_back({output.column, plan_.publish({output.name + "_inelastic",
                                                         "inelastic " + output.meaning})});
    }
    if (stresses_.empty()) {
      refuse(settings.origin(),
             "a material curve needs a critical stress, and this config gives none. Add gamma or a "
             "length.");
    }
    for (const OutputColumn& output : inner().plan().outputs()) {
      if (output.name != "load" && output.name != "moment") continue;
      resultant_ = {output.column,
                    plan_.publish({output.name + "_inelastic", "inelastic " + output.meaning})};
    }
    regime_ = plan_.publish(output_named("regime"));
    if (const Value* wanted = settings.take(key::effective_width);
        wanted != nullptr && wanted->as_boolean()) {
      ultimate_ = plan_.publish(output_named("stress_ultimate"));
    }
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const auto elastic = inner().fault(point);
    return elastic ? elastic : curve_.fault(point);
  }

  void solve(TileWork& tile) const override {
    std::vector<double> point;
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile.point(row).copy_to(point);
      if (curve_.fault(point)) tile.reject(row);
    }
    inner().solve(tile);
    for (std::size_t row = 0; row < tile.rows(); ++row) reduce(tile, row);
    if (ultimate_) find_ultimate_stresses(tile);
  }

 private:
  struct Reduced {
    ColumnId elastic, inelastic;
  };

  void reduce(TileWork& tile, std::size_t row) const {
    const Row point = tile.point(row);
    for (const Reduced& stress : stresses_) {
      tile[stress.inelastic][row] = curve_.inelastic_stress(point, tile[stress.elastic][row]);
    }
    const double elastic = tile[stresses_.front().elastic][row];
    const double inelastic = tile[stresses_.front().inelastic][row];
    if (resultant_) {
      const double share = elastic > 0 ? inelastic / elastic : 1;
      tile[resultant_->inelastic][row] = share * tile[resultant_->elastic][row];
    }
    const double yield = curve_.yield_stress(point);
    const bool yields =
        elastic >= yield || tile[ColumnPlan::status()][row] == code(Status::above_limit);
    tile[regime_][row] = yields ? 3 : inelastic < 0.99 * elastic ? 2 : elastic > 0 ? 1 : 0;
  }

  /// The edges of a buckled plate carry more until they yield, or the strut buckles as a whole.
  void find_ultimate_stresses(TileWork& tile) const {
    const auto* whole = offering<OverallStresses>();
    const std::vector<double> overall =
        whole != nullptr ? whole->overall_stresses(tile) : std::vector(tile.rows(), infinity);
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const Row point = tile.point(row);
      const double at_edges = min(overall[row], curve_.yield_stress(point));
      const double elastic = tile[stresses_.front().elastic][row];
      const auto mode = static_cast<Mode>(tile[ColumnPlan::mode()][row]);
      const bool has_reserve = mode != Mode::flexural && mode != Mode::torsional &&
                               mode != Mode::flexural_torsional && !std::isnan(overall[row]);
      tile[*ultimate_][row] = has_reserve ? min(at_edges, sqrt(elastic * at_edges)) : not_a_number;
    }
  }

  MaterialCurve curve_;
  std::vector<Reduced> stresses_;
  /// The load or the moment that goes with the first of those.
  std::optional<Reduced> resultant_;
  ColumnId regime_;
  std::optional<ColumnId> ultimate_;
};

}  // namespace

std::unique_ptr<Model> with_material_curve(std::unique_ptr<Model> elastic, Parameters& parameters) {
  std::optional<MaterialCurve> curve =
      MaterialCurve::read(parameters, elastic->traits().is_plate_theory);
  if (!curve) return elastic;
  return std::make_unique<InelasticModel>(std::move(elastic), std::move(*curve),
                                          parameters.settings());
}

}  // namespace bucklemap::detail
