// A long channel of one thickness, bent about its weak axis with the flange tips in compression
// (Haskell, 1960). Every k here refers to the flange.

#include "host/model/keys.hpp"
#include "host/model/material_curve.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key design_k_key{"analysis", "design_k",
                           "a k from a design chart, for the stress and moments"};

constexpr double hinged_flange_k = 0.425;
constexpr double fixed_flange_k = 1.277;

/// Bleich's value for uniform stress (Haskell's equations 4 and 5).
double restrained_flange_k(double web_ratio) {
  const double web_reserve = max(1 - 0.106 * square(web_ratio), 0.0);
  return max(square(0.65 + 2 * web_reserve / (3 * web_ratio + 4 * web_reserve)), hinged_flange_k);
}

/// Between Bijlaard's hinged and fixed flanges, as far as Bleich's value is (equations 6 to 9).
double bijlaard_k(double web_ratio) {
  // Haskell's readings of Bijlaard's curve for a fixed flange, against the stress gradient.
  constexpr std::array<std::pair<double, double>, 12> fixed_curve{{{1, 1.61},
                                                                   {1.167, 1.69},
                                                                   {1.25, 1.73},
                                                                   {1.286, 1.75},
                                                                   {1.333, 1.77},
                                                                   {1.4, 1.81},
                                                                   {1.5, 1.86},
                                                                   {1.571, 1.89},
                                                                   {1.667, 1.96},
                                                                   {1.8, 2.03},
                                                                   {1.889, 2.09},
                                                                   {2, 2.15}}};
  const double gradient = (2 + web_ratio) / (1 + web_ratio);
  std::size_t i = 1;
  while (i + 1 < fixed_curve.size() && fixed_curve.at(i).first < gradient) ++i;
  const auto [x0, k0] = fixed_curve.at(i - 1);
  const auto [x1, k1] = fixed_curve.at(i);
  const double fixity =
      (restrained_flange_k(web_ratio) - hinged_flange_k) / (fixed_flange_k - hinged_flange_k);
  return std::lerp(16.8 / (pi_squared * (4 - gradient)),
                   std::lerp(k0, k1, (gradient - x0) / (x1 - x0)), fixity);
}

class HaskellModel final : public Model {
 public:
  HaskellModel(Parameters& parameters, const Analysis& analysis)
      : nu_(add_poisson_ratio(parameters)),
        web_(add_if_given(parameters, key::web, Domain::positive())),
        flange_(Measure::add(parameters, key::eta, eta_range, key::flange)),
        modulus_(add_if_given(parameters, key::modulus, Domain::positive())) {
    // Flange, support, web, support, flange.
    kernel_ = {.fields = 3,
               .lines = 2,
               .first_edge = Edge::free,
               .last_edge = Edge::free,
               .tolerance = analysis.tolerance};
    kernel_.joints[1] = kernel_.joints[2] = AssemblyKernel::Joint::supported_line;
    if (!modulus_) return;
    web_ = parameters.add(key::web, Domain::positive());
    thickness_ = parameters.add(key::thickness, Domain::positive());
    design_k_ = add_if_given(parameters, design_k_key, Domain::positive());
    curve_ = MaterialCurve::read(parameters, true);
  }

  Kernel kernel() const override { return kernel_; }
  bool is_plate_theory() const override { return true; }
  std::size_t tile_points() const override { return 64; }

  std::vector<OutputColumn> outputs() const override {
    std::vector<OutputColumn> all{
        real_output("k", "critical stress at the tips / Euler stress of the flange",
                    AssemblyKernel::first_root),
        real_output("k_hinged", "k of a hinged flange under uniform stress", k_hinged),
        real_output("k_restrained", "Bleich's k of a restrained flange under uniform stress",
                    k_restrained),
        real_output("k_bijlaard", "k by Bijlaard's stress gradient with Bleich's restraint",
                    k_bijlaard)};
    if (modulus_) {
      all.push_back(real_output("stress", "critical stress at the tips", stress));
      all.push_back(real_output("moment", "elastic critical moment", moment));
    }
    if (curve_)
      all.push_back(real_output("moment_ultimate", "Haskell's ultimate moment", moment_ultimate));
    all.push_back(status_output());
    return all;
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    return ratio_fault(flange_.column, "eta (flange / web)", eta_at(point), eta_range);
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    // So long that the whole number of half-waves costs under 1e-6 of k.
    constexpr double length = 3000;
    inputs.resize(static_cast<std::size_t>(kernel_.input_count()), parameters.rows());
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      const Row point{parameters, row};
      const double eta = eta_at(point);
      const double heel = -eta / (1 + eta);
      std::size_t column = 0;
      const auto append = [&](std::initializer_list<double> values) {
        for (const double value : values) inputs[column++][row] = value;
      };
      append({eta_range.contains(eta) ? point[nu_] : not_a_number, length, governing, 0, 0});
      append({1, 1, 1, heel});
      append({0, 0, 0, 0, 0, 0, 0, 0});
      append({1 / eta, 1, heel, heel});
      append({0, 0, 0, 0, 0, 0, 0, 0});
      append({1, 1, heel, 1});
    }
  }

  void finish(const Columns& parameters, const Columns& /*inputs*/,
              Columns& results) const override {
    for (std::size_t row = 0; row < results.rows(); ++row) {
      const Row point{parameters, row};
      const double k = results[AssemblyKernel::first_root][row];
      const double missing = 0 * k;  // NaN where there is no result
      const double eta = eta_at(point);
      results[k_hinged][row] = hinged_flange_k + missing;
      results[k_restrained][row] = restrained_flange_k(1 / eta) + missing;
      results[k_bijlaard][row] = bijlaard_k(1 / eta) + missing;
      if (!modulus_) continue;

      const double b = eta * point[*web_];
      const double t = point[thickness_];
      const double elastic = (design_k_ ? point[*design_k_] + missing : k) * point[*modulus_] *
                             unit_strain(b / t, point[nu_]);
      results[stress][row] = elastic;
      results[moment][row] = elastic * b * b * t * (2 + eta) / (3 * (1 + eta));
      if (!curve_) continue;
      // Equation 19: between a triangular and a rectangular block of stress.
      const double critical = curve_->inelastic_stress(point, elastic);
      results[moment_ultimate][row] =
          critical * b * b * t *
          clamp(16 * curve_->yield_stress(point) / critical * t / b, 0.667, 1.0);
    }
  }

 private:
  enum Derived : std::uint8_t {
    k_hinged = AssemblyKernel::first_root + 1,
    k_restrained,
    k_bijlaard,
    stress,
    moment,
    moment_ultimate
  };
  static constexpr Interval eta_range{0.05, 40};

  template <class Point>
  double eta_at(const Point& point) const {
    return flange_.over(point, web_ ? point[*web_] : 1.0);
  }

  AssemblyKernel kernel_;
  std::size_t nu_;
  Column web_;
  Measure flange_;
  Column modulus_;
  std::size_t thickness_ = 0;
  Column design_k_;
  std::optional<MaterialCurve> curve_;
};

}  // namespace

Method haskell_method() {
  return {"haskell",
          {key::eta, key::web, key::flange, key::thickness, key::nu, key::modulus, design_k_key},
          make_model<HaskellModel>};
}

}  // namespace bucklemap::detail
