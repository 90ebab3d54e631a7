#include "host/model/material/material_curve.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

std::vector<Key> MaterialCurve::keys() {
  return {key::yield_stress,   key::proportional_limit, key::ramberg_osgood,
          key::tangent_moduli, key::plasticity,         key::effective_width};
}

std::optional<MaterialCurve> MaterialCurve::read(Parameters& parameters, bool plate_theory) {
  // Only one curve is read, so the keys of a second are refused as unused.
  Settings& settings = parameters.settings();
  const auto given = [&settings](const Key& key) { return settings.peek(key) != nullptr; };
  MaterialCurve curve;
  if (const Value* table = settings.take(key::tangent_moduli)) {
    curve.read_table(*table);
    curve.yield_ = parameters.add_if_given(key::yield_stress, Domain::positive());
  } else if (given(key::yield_stress) || given(key::proportional_limit) ||
             given(key::ramberg_osgood)) {
    curve.yield_ = parameters.add(key::yield_stress, Domain::positive());
    curve.exponent_ = parameters.add_if_given(key::ramberg_osgood, {1, 1000});
    if (!curve.exponent_)
      curve.proportional_limit_ =
          parameters.add_if_given(key::proportional_limit, Domain::positive());
  } else {
    return {};
  }
  curve.modulus_ = parameters.add(key::modulus, Domain::positive());
  curve.plasticity_ = plate_theory ? Plasticity::bleich : Plasticity::tangent;
  if (const Value* chosen = settings.take(key::plasticity)) {
    curve.plasticity_ = static_cast<Plasticity>(chosen->as_choice(key::plasticity.choices()));
  }
  return curve;
}

void MaterialCurve::read_table(const Value& table) {
  for (const Value& item : table.as_list("[[48, 29400], [50, 6600]]")) {
    const std::vector<Value>& pair = item.as_list("[[48, 29400], [50, 6600]]");
    const double before = table_.empty() ? 0 : table_.back().first;
    if (pair.size() != 2 || pair[0].as_number() <= before || pair[1].as_number() <= 0) {
      refuse(item.place,
             "row {} of tangent_moduli will not do. Give [stress, modulus], both above 0, with the "
             "stresses rising.",
             table_.size() + 1);
    }
    table_.emplace_back(pair[0].number, pair[1].number);
  }
}

std::optional<Fault> MaterialCurve::fault(std::span<const double> point) const {
  if (!proportional_limit_) return {};
  // Below half, the parabola rises above E.
  return ratio_fault(*proportional_limit_, "proportional_limit / yield_stress",
                     point[*proportional_limit_] / point[*yield_], {0.5, 1});
}

double MaterialCurve::stiffness(const Row& point, double stress) const {
  const double modulus = point[modulus_];
  if (!table_.empty()) {
    const auto above =
        std::ranges::lower_bound(table_, stress, {}, &std::pair<double, double>::first);
    if (above == table_.begin()) return min(above->second / modulus, 1.0);
    if (above == table_.end()) return 0;
    const auto [low, low_modulus] = *(above - 1);
    return min(
        std::lerp(low_modulus, above->second, (stress - low) / (above->first - low)) / modulus,
        1.0);
  }
  const double yield = point[*yield_];
  if (exponent_) {
    const double n = point[*exponent_];
    return 1 / (1 + 0.002 * n * modulus / yield * std::pow(stress / yield, n - 1));
  }
  if (stress >= yield) return 0;
  const double limit = proportional_limit_ ? point[*proportional_limit_] : yield;
  return stress <= limit ? 1 : (yield - stress) * stress / ((yield - limit) * limit);
}

double MaterialCurve::factor(const Row& point, double stress) const {
  const double tangent = stiffness(point, stress);
  if (plasticity_ == Plasticity::tangent) return tangent;
  // The reduced modulus is that of a rectangle.
  return plasticity_ == Plasticity::bleich ? sqrt(tangent)
                                           : 4 * tangent / square(1 + sqrt(tangent));
}

double MaterialCurve::inelastic_stress(const Row& point, double elastic) const {
  if (!(elastic > 0)) return elastic;
  if (table_.empty() && !exponent_ && !proportional_limit_) return min(elastic, point[*yield_]);
  const auto probe = [&](double stress) {
    const double surplus = elastic * factor(point, stress) - stress;
    return Probe<double>{surplus, surplus > 0};
  };
  // A measured modulus may rise again, so the search stops at the first row that has buckled.
  double upper = elastic;
  for (const auto& [stress, modulus] : table_) {
    if (stress < upper && !probe(stress).stable) upper = stress;
  }
  if (upper == elastic && factor(point, elastic) == 1) return elastic;
  const double guess = 0.9 * min(upper, yield_stress(point));
  return lowest_root<double>(probe, {1e-12 * guess, upper * (1 + 1e-9), guess, 0.05 * guess}, 1e-12,
                             true)
      .value;
}

}  // namespace bucklemap::detail
