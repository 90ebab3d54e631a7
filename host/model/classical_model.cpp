#include "host/config/messages.hpp"
#include "host/model/keys.hpp"
#include "host/model/proportions.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key models_key{"analysis", "models", "the classical models to take the lowest of",
                         Key::Kind::option};
constexpr std::array classical_modes{Mode::flange_web, Mode::web, Mode::flexural,
                                     Mode::flexural_torsional};

ClassicalKernel classical_kernel(Settings& settings, double tolerance) {
  if (const Value* shape = settings.take(key::shape);
      shape != nullptr && shape->text != "channel") {
    refuse(shape->place,
           "the classical method takes only a channel, not {}. Set method = \"exact\".",
           shape->shown());
  }
  ClassicalKernel kernel{.tolerance = tolerance};
  if (const Value* models = settings.take(models_key)) {
    std::vector<std::string> names;
    names.reserve(classical_modes.size());
    for (const Mode mode : classical_modes) names.emplace_back(name(mode));
    kernel.models = 0;
    for (const std::size_t chosen : models->as_choices(names)) {
      kernel.models |= ClassicalKernel::bit(classical_modes.at(chosen));
    }
  }
  return kernel;
}

class ClassicalModel final : public Model {
 public:
  ClassicalModel(Parameters& parameters, const Analysis& analysis)
      : kernel_(classical_kernel(parameters.settings(), analysis.tolerance)),
        modulus_(add_if_given(parameters, key::modulus, Domain::positive())),
        nu_(add_poisson_ratio(parameters)),
        web_(add_if_given(parameters, key::web, Domain::positive())),
        thicknesses_(parameters),
        m_(add_half_waves(parameters)),
        length_(Measure::add(parameters, key::alpha, {ranges.half_wave.low, 1e6}, key::length)),
        flange_(Measure::add(parameters, key::eta, ranges.eta, key::flange)),
        varied_(gradient_parameters(parameters)) {
    kernel_.gradients = !varied_.empty();
    for (const std::size_t i : varied_) {
      slopes_.push_back(
          slope_output("k", parameters.all()[i], first_slope_column + slopes_.size()));
    }
  }

  Kernel kernel() const override { return kernel_; }
  std::size_t tile_points() const override { return 8192; }

  std::vector<OutputColumn> outputs() const override {
    std::vector<OutputColumn> all{
        real_output("k", "critical stress / Euler stress of the web", ClassicalKernel::k),
        half_waves_output(ClassicalKernel::half_waves), mode_output()};
    if (modulus_) all.push_back(real_output("stress", "critical stress", stress_column));
    if (modulus_ && web_) all.push_back(real_output("load", "critical load", load_column));
    for (std::size_t i = 0; i < classical_modes.size(); ++i) {
      if (!kernel_.uses(classical_modes.at(i))) continue;
      const std::string model(name(classical_modes.at(i)));
      all.push_back(real_output("k_" + model, "k of the " + model + " model",
                                ClassicalKernel::k_flange_web + i));
    }
    for (std::size_t i = 0; i < 2; ++i) {
      if (!kernel_.uses(classical_modes.at(i))) continue;
      const std::string model(name(classical_modes.at(i)));
      all.push_back(whole_output("half_waves_" + model, "half-waves of the " + model + " model",
                                 ClassicalKernel::half_waves_flange_web + i));
    }
    all.insert(all.end(), slopes_.begin(), slopes_.end());
    all.push_back(status_output());
    return all;
  }

  Rivals rivals() const override {
    return {{ClassicalKernel::k_flange_web, ClassicalKernel::k_web, ClassicalKernel::k_flexural,
             ClassicalKernel::k_flexural_torsional},
            ClassicalKernel::naming_margin};
  }

  std::optional<Sharing> sharing() const override {
    // A real flange thickness would make τ change with the web's.
    if (!kernel_.uses(Mode::flange_web) || thicknesses_.flange.is_dimension) return {};
    return Sharing{thicknesses_.web.column, ClassicalKernel::k_flange_web,
                   ClassicalKernel::half_waves_flange_web, ClassicalKernel::known_k,
                   ClassicalKernel::known_m};
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const Channel<double> channel = channel_at(point);
    const bool fixed = point[m_] < governing;
    for (const auto& fault :
         {ratio_fault(flange_.column, "eta (flange / web)", channel.eta, ranges.eta),
          ratio_fault(thicknesses_.web.column, "gamma (web / its thickness)", channel.gamma,
                      ranges.gamma),
          ratio_fault(thicknesses_.flange.column, "tau (flange_thickness / web_thickness)",
                      channel.tau, ranges.tau),
          ratio_fault(length_.column, fixed ? "the half-wave alpha / m" : "alpha (length / web)",
                      channel.alpha / (fixed ? point[m_] : 1), ranges.half_wave)}) {
      if (fault) return fault;
    }
    return {};
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(ClassicalKernel::inputs, parameters.rows());
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      const Row point{parameters, row};
      const Channel<double> channel = channel_at(point);
      inputs[ClassicalKernel::alpha][row] = channel.alpha;
      inputs[ClassicalKernel::eta][row] = channel.eta;
      inputs[ClassicalKernel::gamma][row] = channel.gamma;
      inputs[ClassicalKernel::tau][row] = channel.tau;
      inputs[ClassicalKernel::nu][row] = channel.nu;
      inputs[ClassicalKernel::m][row] = point[m_];
      inputs[ClassicalKernel::known_m][row] = 0;
    }
  }

  void finish(const Columns& parameters, const Columns& /*inputs*/,
              Columns& results) const override {
    for (std::size_t i = 0; i < varied_.size(); ++i) chain_slope(parameters, i, results);
    if (!modulus_) return;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      const Row point{parameters, row};
      const Channel<double> channel = channel_at(point);
      const double stress = results[ClassicalKernel::k][row] * point[*modulus_] *
                            unit_strain(channel.gamma, channel.nu);
      results[stress_column][row] = stress;
      if (!web_) continue;
      const double web_area = square(point[*web_]) / channel.gamma;
      results[load_column][row] = stress * web_area * (1 + 2 * channel.tau * channel.eta);
    }
  }

 private:
  static constexpr ChannelRanges ranges{};
  static constexpr std::size_t stress_column = ClassicalKernel::outputs;
  static constexpr std::size_t load_column = stress_column + 1;
  static constexpr std::size_t first_slope_column = load_column + 1;

  /// A row in which one parameter has a slope of 1.
  struct VariedRow {
    Row values;
    std::size_t varied;

    Dual<double> operator[](std::size_t column) const {
      return Dual<double>::variable(values[column], column == varied ? 0 : -1);
    }
  };

  /// From the kernel's derivatives by the five ratios to that by a parameter, which may be a
  /// dimension.
  void chain_slope(const Columns& parameters, std::size_t index, Columns& results) const {
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      const auto [alpha, eta, gamma, tau, nu] =
          channel_at(VariedRow{{parameters, row}, varied_[index]});
      double slope = 0;
      std::size_t column = ClassicalKernel::first_slope;
      for (const Dual<double>& ratio : {alpha, eta, gamma, tau, nu})
        slope += ratio.slopes[0] * results[column++][row];
      results[slopes_[index].column][row] = slope;
    }
  }

  template <class Point, class Number = std::remove_cvref_t<decltype(std::declval<Point>()[0])>>
  BUCKLEMAP_INLINE Channel<Number> channel_at(const Point& point) const {
    const Number web = web_ ? point[*web_] : Number(1.0);
    return {length_.over(point, web), flange_.over(point, web), thicknesses_.gamma(point, web),
            thicknesses_.tau(point, web), point[nu_]};
  }

  ClassicalKernel kernel_;
  Column modulus_;
  std::size_t nu_;
  Column web_;
  Thicknesses thicknesses_;
  std::size_t m_;
  Measure length_;
  Measure flange_;
  std::vector<std::size_t> varied_;
  std::vector<OutputColumn> slopes_;
};

}  // namespace

Method classical_method() {
  return {"classical",
          {key::alpha, key::eta, key::gamma, key::tau, key::nu, key::m, models_key, key::shape,
           key::web, key::flange, key::thickness, key::web_thickness, key::flange_thickness,
           key::length, key::modulus, key::gradients},
          make_model<ClassicalModel>};
}

}  // namespace bucklemap::detail
