#include "host/section/overall_restraint.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::array factor_keys{Key{"member", "length_factor_x", "the same, for bending about x"},
                                 Key{"member", "length_factor_y", "the same, for bending about y"},
                                 Key{"member", "length_factor_twist", "the same, for twist"}};
constexpr std::array spring_keys{
    Key{"supports", "spring_x", "stiffness along x at (hx, hy), per unit length"},
    Key{"supports", "spring_y", "stiffness along y at (hx, hy), per unit length"},
    Key{"supports", "spring_rotation", "stiffness against twist, per unit length"}};
constexpr Key hx_key{"supports", "hx", "x of the supported fibre, from the centroid",
                     Key::Kind::length};
constexpr Key hy_key{"supports", "hy", "y of the supported fibre, from the centroid",
                     Key::Kind::length};
constexpr Key fixed_key{"supports", "fixed", "what that fibre cannot do: x, y or rotation",
                        Key::Kind::option};

constexpr std::array rigid_freedoms{Freedom::x, Freedom::y, Freedom::rotation};

}  // namespace

std::vector<Key> OverallRestraint::keys() {
  std::vector<Key> all{key::ends, key::length_factor, hx_key, hy_key, fixed_key};
  all.insert(all.end(), factor_keys.begin(), factor_keys.end());
  all.insert(all.end(), spring_keys.begin(), spring_keys.end());
  return all;
}

OverallRestraint::OverallRestraint(Parameters& parameters) {
  Settings& settings = parameters.settings();
  const Value* ends = settings.take(key::ends);
  warping_fixed_ = ends != nullptr && ends->as_choice({"pinned", "warping_fixed"}) == 1;
  // Fahmy's solution is for a bare column, so with it the keys below are refused as unused.
  if (warping_fixed_) return;
  constexpr Domain factor{0.01, 100};
  all_factors_ = parameters.add_if_given(key::length_factor, factor);
  for (std::size_t i = 0; i < 3; ++i) {
    factors_.at(i) = parameters.add_if_given(factor_keys.at(i), factor);
    springs_.at(i) = parameters.add_if_given(spring_keys.at(i), Domain::not_negative());
  }
  if (const Value* fixed = settings.take(fixed_key)) {
    fixed_ = fixed->as_choices({"x", "y", "rotation"});
    if (fixed_.size() > 2)
      refuse(fixed->place, "with all three fixed the column cannot buckle. Free one.");
  }
  if (fixed_.empty() && !has_springs()) return;
  hx_ = parameters.add_if_given(hx_key, {});
  hy_ = parameters.add_if_given(hy_key, {});
}

std::array<double, 3> OverallRestraint::length_factors(std::span<const double> point) const {
  std::array<double, 3> values{};
  std::ranges::transform(factors_, values.begin(), [&](const OptionalParameter& given) {
    return given ? point[*given] : all_factors_ ? point[*all_factors_] : 1;
  });
  return values;
}

void OverallRestraint::apply(std::span<const double> point, double modulus,
                             RigidMember& member) const {
  const auto value = [point](const OptionalParameter& given, double otherwise) {
    return given ? point[*given] : otherwise;
  };
  const Vector2<double> place{value(hx_, 0), value(hy_, 0)};
  member.holds.clear();
  member.length_factors = length_factors(point);
  for (std::size_t i = 0; i < 3; ++i) {
    if (springs_.at(i))
      member.holds.push_back({rigid_freedoms.at(i), place, value(springs_.at(i), 0) / modulus});
  }
  for (const std::size_t i : fixed_)
    member.holds.push_back({rigid_freedoms.at(i), place, infinity});
  if (!warping_fixed_) return;
  // The twist follows 1 − cos(2πz/L) while the bending follows sin(πz/L) (Fahmy's equation 68).
  member.length_factors[2] = 0.5;
  member.coupling = {sqrt(0.744), sqrt(0.744)};
  if (member.half_waves == governing) member.half_waves = 1;
}

}  // namespace bucklemap::detail
