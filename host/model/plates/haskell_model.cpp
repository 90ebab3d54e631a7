// A long channel of one thickness, bent about its weak axis with the flange tips in compression
// (Haskell, 1960). Every k here refers to the flange.

#include "host/config/keys.hpp"
#include "host/model/material/material_curve.hpp"

namespace bucklemap::detail {
namespace {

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
        web_(parameters.add_if_given(key::web, Domain::positive())),
        flange_(add_measure(parameters, key::eta, eta_range, key::flange)),
        modulus_(parameters.add_if_given(key::modulus, Domain::positive())) {
    traits_ = {.tile_points = 64, .is_plate_theory = true};
    // Flange, support, web, support, flange.
    kernel_ = {.fields = 3,
               .lines = 2,
               .first_edge = Edge::free,
               .last_edge = Edge::free,
               .tolerance = analysis.tolerance};
    kernel_.joints[1] = kernel_.joints[2] = AssemblyKernel::Joint::supported_line;
    chain_ = plan_.add_kernel(kernel_);
    k_ =
        plan_.publish(output_named("k", "critical stress at the tips / Euler stress of the flange"),
                      chain_.output(AssemblyKernel::root(0)));
    k_hinged_ = plan_.publish(output_named("k_hinged"));
    k_restrained_ = plan_.publish(output_named("k_restrained"));
    k_bijlaard_ = plan_.publish(output_named("k_bijlaard"));
    if (!modulus_) return;
    web_ = parameters.add(key::web, Domain::positive());
    thickness_ = parameters.add(key::thickness, Domain::positive());
    design_k_ = parameters.add_if_given(key::design_k, Domain::positive());
    curve_ = MaterialCurve::read(parameters, true);
    stress_ = plan_.publish(output_named("stress", "critical stress at the tips"));
    moment_ = plan_.publish(output_named("moment", "elastic critical moment"));
    if (curve_) moment_ultimate_ = plan_.publish(output_named("moment_ultimate"));
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    return ratio_fault(flange_.parameter, "eta (flange / web)", eta_at(point), eta_range);
  }

  void solve(TileWork& tile) const override {
    // Lines have no springs or ribs, and there is no stress across.
    for (int i = 0; i < kernel_.input_count(); ++i) std::ranges::fill(tile[chain_.input(i)], 0);
    for (std::size_t row = 0; row < tile.rows(); ++row) write_chain(tile, row);
    tile.run(chain_);
    for (std::size_t row = 0; row < tile.rows(); ++row) write_design_values(tile, row);
  }

 private:
  void write_chain(TileWork& tile, std::size_t row) const {
    // So long that the whole number of half-waves costs under 1e-6 of k.
    constexpr double length = 3000;
    const auto set = [&](int column, double value) { tile[chain_.input(column)][row] = value; };
    const auto set_field = [&set](int index, double width, double start_stress, double end_stress) {
      using Input = AssemblyKernel::FieldInput;
      set(AssemblyKernel::field(index, Input::width), width);
      set(AssemblyKernel::field(index, Input::thickness), 1);
      set(AssemblyKernel::field(index, Input::start_stress), start_stress);
      set(AssemblyKernel::field(index, Input::end_stress), end_stress);
    };
    const double eta = eta_at(tile.point(row));
    if (!eta_range.contains(eta)) tile.reject(row);
    const double heel = -eta / (1 + eta);
    set(AssemblyKernel::nu, tile.point(row)[nu_]);
    set(AssemblyKernel::alpha, length);
    set(AssemblyKernel::m, governing);
    set_field(0, 1, 1, heel);
    set_field(1, 1 / eta, heel, heel);
    set_field(2, 1, heel, 1);
  }

  void write_design_values(TileWork& tile, std::size_t row) const {
    const Row point = tile.point(row);
    const double k = tile[k_][row];
    const double missing = 0 * k;  // NaN where there is no result
    const double eta = eta_at(point);
    tile[k_hinged_][row] = hinged_flange_k + missing;
    tile[k_restrained_][row] = restrained_flange_k(1 / eta) + missing;
    tile[k_bijlaard_][row] = bijlaard_k(1 / eta) + missing;
    if (!modulus_) return;

    const double b = eta * point[*web_];
    const double t = point[thickness_];
    const double elastic = (design_k_ ? point[*design_k_] + missing : k) * point[*modulus_] *
                           unit_strain(b / t, point[nu_]);
    tile[stress_][row] = elastic;
    tile[moment_][row] = elastic * b * b * t * (2 + eta) / (3 * (1 + eta));
    if (!curve_) return;
    // Equation 19: between a triangular and a rectangular block of stress.
    const double critical = curve_->inelastic_stress(point, elastic);
    tile[moment_ultimate_][row] =
        critical * b * b * t *
        clamp(16 * curve_->yield_stress(point) / critical * t / b, 0.667, 1.0);
  }

  static constexpr Interval eta_range{0.05, 40};

  template <class Point>
  double eta_at(const Point& point) const {
    return flange_.over(point, web_ ? point[*web_] : 1.0);
  }

  AssemblyKernel kernel_;
  std::size_t nu_;
  OptionalParameter web_;
  Measure flange_;
  OptionalParameter modulus_;
  std::size_t thickness_ = 0;
  OptionalParameter design_k_;
  std::optional<MaterialCurve> curve_;
  Launch chain_;
  ColumnId k_, k_hinged_, k_restrained_, k_bijlaard_, stress_, moment_, moment_ultimate_;
};

}  // namespace

Method haskell_method() {
  return {"haskell",
          {key::eta, key::web, key::flange, key::thickness, key::nu, key::modulus, key::design_k},
          make_model<HaskellModel>};
}

}  // namespace bucklemap::detail
