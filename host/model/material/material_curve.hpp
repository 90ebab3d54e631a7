#pragma once

#include "host/model/plan/model.hpp"
#include "host/section/geometry/proportions.hpp"

namespace bucklemap::detail {

/// The material past its proportional limit: a measured table of tangent moduli, Ramberg and
/// Osgood's curve, Bleich's parabola, or a plain yield stress, by which keys are given.
class MaterialCurve {
 public:
  static std::vector<Key> keys();

  /// Nothing if the config gives no curve.
  static std::optional<MaterialCurve> read(Parameters& parameters, bool plate_theory);

  /// The lowest stress σ that is `elastic` times the plasticity factor at σ.
  double inelastic_stress(const Row& point, double elastic) const;

  /// A table with no yield stress gives its last stress.
  double yield_stress(const Row& point) const {
    return yield_ ? point[*yield_] : table_.back().first;
  }

  std::optional<Fault> fault(std::span<const double> point) const;

 private:
  enum class Plasticity : std::uint8_t { tangent, reduced, bleich };

  void read_table(const Value& table);
  /// The tangent modulus over E.
  double stiffness(const Row& point, double stress) const;
  double factor(const Row& point, double stress) const;

  Plasticity plasticity_ = Plasticity::tangent;
  std::size_t modulus_ = 0;
  OptionalParameter yield_;
  OptionalParameter proportional_limit_;
  OptionalParameter exponent_;
  std::vector<std::pair<double, double>> table_;
};

/// Adds the inelastic outputs to any model, if the config gives a curve.
std::unique_ptr<Model> with_material_curve(std::unique_ptr<Model> elastic, Parameters& parameters);

}  // namespace bucklemap::detail
