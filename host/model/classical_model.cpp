#include "host/config/keys.hpp"
#include "host/model/gradients.hpp"
#include "host/model/model.hpp"
#include "host/section/proportions.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key models_key{"analysis", "models", "the classical models to take the lowest of",
                         Key::Kind::option};

/// Where the kernel leaves the root of one classical model.
struct ClassicalRoot {
  Mode mode;
  ClassicalKernel::Output k;
  std::optional<ClassicalKernel::Output> half_waves = {};
};

constexpr std::array classical_roots{
    ClassicalRoot{Mode::flange_web, ClassicalKernel::k_flange_web,
                  ClassicalKernel::half_waves_flange_web},
    ClassicalRoot{Mode::web, ClassicalKernel::k_web, ClassicalKernel::half_waves_web},
    ClassicalRoot{Mode::flexural, ClassicalKernel::k_flexural},
    ClassicalRoot{Mode::flexural_torsional, ClassicalKernel::k_flexural_torsional}};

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
    names.reserve(classical_roots.size());
    for (const ClassicalRoot& root : classical_roots) names.emplace_back(name(root.mode));
    kernel.models = 0;
    for (const std::size_t chosen : models->as_choices(names)) {
      kernel.models |= ClassicalKernel::bit(classical_roots.at(chosen).mode);
    }
  }
  return kernel;
}

class ClassicalModel final : public Model {
 public:
  ClassicalModel(Parameters& parameters, const Analysis& analysis)
      : kernel_(classical_kernel(parameters.settings(), analysis.tolerance)),
        modulus_(parameters.add_if_given(key::modulus, Domain::positive())),
        nu_(add_poisson_ratio(parameters)),
        web_(parameters.add_if_given(key::web, Domain::positive())),
        thicknesses_(parameters),
        m_(add_half_waves(parameters)),
        length_(Measure::add(parameters, key::alpha, {ranges.half_wave.low, 1e6}, key::length)),
        flange_(Measure::add(parameters, key::eta, ranges.eta, key::flange)),
        varied_(gradient_parameters(parameters)) {
    kernel_.gradients = !varied_.empty();
    launch_ = plan_.add_kernel(kernel_);
    publish_outputs(parameters.all());
  }

  std::size_t tile_points() const override { return 8192; }

  Rivals rivals() const override {
    Rivals all{{}, launch_.output(ClassicalKernel::naming_margin)};
    for (const ClassicalRoot& root : classical_roots) all.values.push_back(launch_.output(root.k));
    return all;
  }

  std::optional<Sharing> sharing() const override {
    // A real flange thickness would make τ change with the web's.
    if (!kernel_.uses(Mode::flange_web) || thicknesses_.flange.is_dimension) return {};
    return Sharing{thicknesses_.web.parameter, launch_.output(ClassicalKernel::k_flange_web),
                   launch_.output(ClassicalKernel::half_waves_flange_web),
                   launch_.input(ClassicalKernel::known_k),
                   launch_.input(ClassicalKernel::known_m)};
  }

  std::optional<ExactCounterpart> exact_counterpart() const override {
    return ExactCounterpart{{{"alpha", launch_.input(ClassicalKernel::alpha)},
                             {"eta", launch_.input(ClassicalKernel::eta)},
                             {"gamma", launch_.input(ClassicalKernel::gamma)},
                             {"tau", launch_.input(ClassicalKernel::tau)},
                             {"nu", launch_.input(ClassicalKernel::nu)},
                             {"m", launch_.input(ClassicalKernel::m)}}};
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const Channel<double> channel = channel_at(point);
    const bool fixed = point[m_] < governing;
    for (const auto& fault :
         {ratio_fault(flange_.parameter, "eta (flange / web)", channel.eta, ranges.eta),
          ratio_fault(thicknesses_.web.parameter, "gamma (web / its thickness)", channel.gamma,
                      ranges.gamma),
          ratio_fault(thicknesses_.flange.parameter, "tau (flange_thickness / web_thickness)",
                      channel.tau, ranges.tau),
          ratio_fault(length_.parameter, fixed ? "the half-wave alpha / m" : "alpha (length / web)",
                      channel.alpha / (fixed ? point[m_] : 1), ranges.half_wave)}) {
      if (fault) return fault;
    }
    return {};
  }

  void solve(TileWork& tile) const override {
    const auto input = [&](ClassicalKernel::Input column) { return tile[launch_.input(column)]; };
    const Channel<std::span<double>> inputs{
        input(ClassicalKernel::alpha), input(ClassicalKernel::eta), input(ClassicalKernel::gamma),
        input(ClassicalKernel::tau), input(ClassicalKernel::nu)};
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const Channel<double> channel = channel_at(tile.point(row));
      inputs.alpha[row] = channel.alpha;
      inputs.eta[row] = channel.eta;
      inputs.gamma[row] = channel.gamma;
      inputs.tau[row] = channel.tau;
      inputs.nu[row] = channel.nu;
    }
    std::ranges::copy(tile.parameters[m_], input(ClassicalKernel::m).begin());
    std::ranges::fill(input(ClassicalKernel::known_m), 0);
    if (tile.recall_roots) tile.recall_roots();

    tile.run(launch_);
    for (std::size_t i = 0; i < varied_.size(); ++i) chain_slope(tile, i);
    if (modulus_) write_stress(tile);
  }

 private:
  static constexpr ChannelRanges ranges{};

  void publish_outputs(const std::vector<Parameter>& parameters) {
    plan_.publish({"k", "critical stress / Euler stress of the web"},
                  launch_.output(ClassicalKernel::k));
    plan_.publish(half_waves_output(), launch_.output(ClassicalKernel::half_waves));
    plan_.publish(mode_output(), ColumnPlan::mode());
    if (modulus_) {
      stress_ = plan_.publish({"stress", "critical stress"});
      plan_.mark_stress();
      if (web_) load_ = plan_.publish({"load", "critical load"});
    }
    for (const ClassicalRoot& root : classical_roots) {
      if (!kernel_.uses(root.mode)) continue;
      const std::string model(name(root.mode));
      plan_.publish({"k_" + model, "k of the " + model + " model"}, launch_.output(root.k));
    }
    for (const ClassicalRoot& root : classical_roots) {
      if (!kernel_.uses(root.mode) || !root.half_waves) continue;
      const std::string model(name(root.mode));
      plan_.publish(
          {"half_waves_" + model, "half-waves of the " + model + " model", Output::Type::whole},
          launch_.output(*root.half_waves));
    }
    for (const std::size_t i : varied_)
      slopes_.push_back(plan_.publish(slope_output("k", parameters[i])));
  }

  void write_stress(TileWork& tile) const {
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const Row point = tile.point(row);
      const Channel<double> channel = channel_at(point);
      const double stress = tile[launch_.output(ClassicalKernel::k)][row] * point[*modulus_] *
                            unit_strain(channel.gamma, channel.nu);
      tile[stress_][row] = stress;
      if (!web_) continue;
      const double web_area = square(point[*web_]) / channel.gamma;
      tile[load_][row] = stress * web_area * (1 + 2 * channel.tau * channel.eta);
    }
  }

  /// A row in which one parameter has a slope of 1.
  struct VariedRow {
    Row values;
    std::size_t varied;

    Dual<double> operator[](std::size_t parameter) const {
      return Dual<double>::variable(values[parameter], parameter == varied ? 0 : -1);
    }
  };

  /// From the kernel's derivatives by the five ratios to that by a parameter, which may be a
  /// dimension.
  void chain_slope(TileWork& tile, std::size_t index) const {
    const auto by = [&](ClassicalKernel::Input ratio) {
      return tile[launch_.output(ClassicalKernel::slope(ratio))];
    };
    const Channel<std::span<double>> slopes{by(ClassicalKernel::alpha), by(ClassicalKernel::eta),
                                            by(ClassicalKernel::gamma), by(ClassicalKernel::tau),
                                            by(ClassicalKernel::nu)};
    const std::span<double> chained = tile[slopes_[index]];
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const auto [alpha, eta, gamma, tau, nu] =
          channel_at(VariedRow{tile.point(row), varied_[index]});
      chained[row] = alpha.slopes[0] * slopes.alpha[row] + eta.slopes[0] * slopes.eta[row] +
                     gamma.slopes[0] * slopes.gamma[row] + tau.slopes[0] * slopes.tau[row] +
                     nu.slopes[0] * slopes.nu[row];
    }
  }

  template <class Point, class Number = std::remove_cvref_t<decltype(std::declval<Point>()[0])>>
  BUCKLEMAP_INLINE Channel<Number> channel_at(const Point& point) const {
    const Number web = web_ ? point[*web_] : Number(1.0);
    return {length_.over(point, web), flange_.over(point, web), thicknesses_.gamma(point, web),
            thicknesses_.tau(point, web), point[nu_]};
  }

  ClassicalKernel kernel_;
  OptionalParameter modulus_;
  std::size_t nu_;
  OptionalParameter web_;
  Thicknesses thicknesses_;
  std::size_t m_;
  Measure length_;
  Measure flange_;
  std::vector<std::size_t> varied_;
  Launch launch_;
  ColumnId stress_, load_;
  std::vector<ColumnId> slopes_;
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
