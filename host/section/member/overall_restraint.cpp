#include "host/section/member/overall_restraint.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::array factor_keys{key::length_factor_x, key::length_factor_y,
                                 key::length_factor_twist};
constexpr std::array spring_keys{key::spring_x, key::spring_y, key::spring_rotation};

constexpr std::array rigid_freedoms{Freedom::x, Freedom::y, Freedom::rotation};

}  // namespace

std::vector<Key> OverallRestraint::keys() {
  std::vector<Key> all{key::ends, key::length_factor, key::hx, key::hy, key::fixed};
  all.insert(all.end(), factor_keys.begin(), factor_keys.end());
  all.insert(all.end(), spring_keys.begin(), spring_keys.end());
  return all;
}

OverallRestraint::OverallRestraint(Parameters& parameters) {
  Settings& settings = parameters.settings();
  read_ends(settings);
  // Fahmy's solution is for a bare column, so with it the keys below are refused as unused.
  if (warping_fixed_) return;
  constexpr Domain factor{0.01, 100};
  all_factors_ = parameters.add_if_given(key::length_factor, factor);
  if (all_factors_ && factor_of_ends_) {
    refuse(settings.require(key::ends).place,
           "these ends stand for a length_factor of {}, and one is given too. Keep one.",
           *factor_of_ends_);
  }
  for (std::size_t i = 0; i < 3; ++i) {
    factors_.at(i) = parameters.add_if_given(factor_keys.at(i), factor);
    if (const auto stiffness = parameters.add_if_given(spring_keys.at(i), Domain::not_negative()))
      supports_.push_back({rigid_freedoms.at(i), stiffness});
  }
  if (const Value* fixed = settings.take(key::fixed)) {
    const std::vector<std::size_t> chosen = fixed->as_choices({"x", "y", "rotation"});
    if (chosen.size() > 2)
      refuse(fixed->place, "with all three fixed the column cannot buckle. Free one.");
    for (const std::size_t i : chosen) supports_.push_back({rigid_freedoms.at(i), {}});
  }
  if (!has_supports()) return;
  hx_ = parameters.add_if_given(key::hx, {});
  hy_ = parameters.add_if_given(key::hy, {});
}

void OverallRestraint::read_ends(Settings& settings) {
  const Value* ends = settings.take(key::ends);
  if (ends == nullptr) return;
  constexpr std::array factors{0.5, 0.7, 1.0, 2.0};
  const std::size_t chosen = ends->as_choice(
      {"pinned", "warping_fixed", "fixed", "fixed_pinned", "fixed_guided", "fixed_free"});
  warping_fixed_ = chosen == 1;
  if (chosen > 1) factor_of_ends_ = factors.at(chosen - 2);
}

bool OverallRestraint::has_springs() const {
  return std::ranges::any_of(supports_,
                             [](const FibreSupport& each) { return each.stiffness.has_value(); });
}

Vector2<double> OverallRestraint::fibre(std::span<const double> point) const {
  return {hx_ ? point[*hx_] : 0, hy_ ? point[*hy_] : 0};
}

std::vector<std::size_t> OverallRestraint::fibre_parameters() const {
  std::vector<std::size_t> all;
  const auto add = [&all](const OptionalParameter& given) {
    if (given) all.push_back(*given);
  };
  add(hx_);
  add(hy_);
  for (const FibreSupport& support : supports_) add(support.stiffness);
  return all;
}

std::array<double, 3> OverallRestraint::length_factors(std::span<const double> point) const {
  std::array<double, 3> values{};
  std::ranges::transform(factors_, values.begin(), [&](const OptionalParameter& given) {
    return given          ? point[*given]
           : all_factors_ ? point[*all_factors_]
                          : factor_of_ends_.value_or(1);
  });
  return values;
}

void OverallRestraint::apply(std::span<const double> point, double modulus,
                             RigidMember& member) const {
  member.length_factors = length_factors(point);
  std::ranges::transform(member.length_factors, member.spring_factors.begin(),
                         [](double factor) { return min(factor, 1.0); });
  member.takes_any_wave = factor_of_ends_.has_value();
  member.holds.clear();
  for (const auto& [freedom, stiffness] : supports_)
    member.holds.push_back(
        {freedom, fibre(point), stiffness ? point[*stiffness] / modulus : infinity});
  if (!warping_fixed_) return;
  // The twist follows 1 − cos(2πz/L) while the bending follows sin(πz/L) (Fahmy's equation 68).
  member.length_factors[2] = 0.5;
  member.coupling = {sqrt(0.744), sqrt(0.744)};
  if (member.half_waves == governing) member.half_waves = 1;
}

}  // namespace bucklemap::detail
