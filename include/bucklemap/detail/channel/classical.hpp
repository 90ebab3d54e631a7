#pragma once

#include <bucklemap/detail/channel/gradient.hpp>
#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

namespace bucklemap::detail {

/// The classical method: up to four models of a channel, of which the lowest governs.
struct ClassicalKernel : ChannelInputs {
  /// `known_k` and `known_m` are the `flange_web` root if the host has it already, or 0.
  enum OwnInput : unsigned char { known_k = channel_inputs, known_m, inputs };
  /// Then each `slope`.
  enum Output : unsigned char {
    k = first_result_column,
    half_waves,
    k_flange_web,
    k_web,
    k_flexural,
    k_flexural_torsional,
    half_waves_flange_web,
    half_waves_web,
    naming_margin,
    own_outputs
  };

  /// One bit for each `Mode` whose model is selected.
  unsigned models = ~0U;
  double tolerance = 1e-12;
  bool gradients = false;

  BUCKLEMAP_INLINE static constexpr unsigned bit(Mode model) {
    return 1U << static_cast<unsigned>(model);
  }
  BUCKLEMAP_INLINE bool uses(Mode model) const { return (models & bit(model)) != 0; }
  /// Returns the column of the derivative of k by one of the five ratios, from `alpha` to `nu`.
  BUCKLEMAP_INLINE static int slope(int ratio) { return own_outputs + ratio; }
  BUCKLEMAP_INLINE static int input_count() { return inputs; }
  BUCKLEMAP_INLINE int output_count() const { return gradients ? slope(nu) + 1 : own_outputs; }
  BUCKLEMAP_INLINE static int scratch_count() { return 0; }

  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const auto channel = channel_of<Real>([&point](int column) { return point.input(column); });
    const Real waves = point.input(m);
    const Real fewest_waves = select(waves >= governing, Real(1.0), waves);
    const Mask<Real> valid = supported(channel, fewest_waves);

    const WaveRoot<Real> unused{{Real(infinity), Real(infinity), valid}, Real(0.0)};
    const WebProblem<Real> web_problem{channel};
    const WaveRoot<Real> flange_web =
        uses(Mode::flange_web) ? flange_web_root(point, channel, valid) : unused;
    const WaveRoot<Real> web =
        uses(Mode::web) ? solve_waves(web_problem, waves, tolerance, valid) : unused;
    OverallFactors<Real> overall{Real(infinity), Real(infinity)};
    if (uses(Mode::flexural) || uses(Mode::flexural_torsional)) {
      const OverallFactors<Real> both = overall_factors(channel, channel.theta(fewest_waves));
      if (uses(Mode::flexural)) overall.flexural = both.flexural;
      if (uses(Mode::flexural_torsional)) overall.flexural_torsional = both.flexural_torsional;
    }

    const Real plate_k = min(web.root.value, flange_web.root.value);
    const Real overall_k = min(overall.flexural, overall.flexural_torsional);
    // A bare plate with ν = 0 ties exactly; rounding must not pick the name.
    const auto overall_governs = overall_k <= plate_k * (1.0 + 2.0 * tolerance);
    const auto rib_governs = !overall_governs && web.root.value < flange_web.root.value;

    Real mode = select(overall.flexural <= overall.flexural_torsional, Real(code(Mode::flexural)),
                       Real(code(Mode::flexural_torsional)));
    mode = select(overall_governs, mode, Real(code(Mode::flange_web)));
    Real margin(0.0);
    if (any(rib_governs)) {
      // With its corners still, the rib model has found the other model's buckle.
      const Real movement = web_problem.corner_share(channel.theta(web.half_waves), web.root) - 0.1;
      mode = select(rib_governs && movement >= 0.0, Real(code(Mode::web)), mode);
      margin = select(rib_governs, abs(movement), margin);
    }

    const Outputs out(point, status_of<Real>(valid, flange_web.root.found && web.root.found), mode);
    const Real lowest = min(plate_k, overall_k);
    const Real lowest_waves = select(overall_governs, fewest_waves,
                                     select(rib_governs, web.half_waves, flange_web.half_waves));
    out.real(k, lowest);
    out.whole(half_waves, lowest_waves);
    out.real(k_flange_web, flange_web.root.value);
    out.real(k_web, web.root.value);
    out.real(k_flexural, overall.flexural);
    out.real(k_flexural_torsional, overall.flexural_torsional);
    out.whole(half_waves_flange_web, flange_web.half_waves);
    out.whole(half_waves_web, web.half_waves);
    out.real(naming_margin, margin);
    if (!gradients) return;

    ChannelGradient<Real> gradient{};
    const auto differentiate = [&](const auto& condition, const Mask<Real>& lanes) {
      if (any(lanes)) differentiate_root(condition, channel, lowest_waves, lowest, lanes, gradient);
    };
    differentiate(FlangeWebCondition{}, !overall_governs && !rib_governs);
    differentiate(OverallCondition<Real>{overall.flexural <= overall.flexural_torsional},
                  overall_governs);
    if (any(rib_governs)) {
      differentiate(
          WebCondition<Real>{web_problem.is_symmetric(channel.theta(web.half_waves), web.root)},
          rib_governs);
    }
    for (int ratio = alpha; ratio <= nu; ++ratio) out.real(slope(ratio), gradient[ratio]);
  }

 private:
  template <class Point, class Real>
  BUCKLEMAP_INLINE WaveRoot<Real> flange_web_root(const Point& point, const Channel<Real>& channel,
                                                  const Mask<Real>& valid) const {
    const Mask<Real> unknown = valid && point.input(known_m) < 0.5;
    const WaveRoot<Real> known{{point.input(known_k), point.input(known_k), valid},
                               point.input(known_m)};
    if (!any(unknown)) return known;
    const WaveRoot<Real> solved =
        solve_waves(FlangeWebProblem<Real>(channel), point.input(m), tolerance, unknown);
    return {select_root(unknown, solved.root, known.root),
            select(unknown, solved.half_waves, known.half_waves)};
  }

  template <class Real>
  BUCKLEMAP_INLINE static Mask<Real> supported(const Channel<Real>& channel, const Real& waves) {
    constexpr ChannelRanges ranges{};
    return ranges.half_wave.contains(channel.alpha / waves) && ranges.hold_section(channel) &&
           waves >= 1.0 && floor(waves) >= waves;
  }
};

}  // namespace bucklemap::detail
