#include "host/section/units.hpp"

#include <cmath>

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

const Units* Units::named_by(const Value* given) {
  if (given == nullptr) return nullptr;
  const std::size_t chosen =
      given->as_choice({std::string(kip_inch.name), std::string(newton_millimetre.name)});
  return chosen == 0 ? &kip_inch : &newton_millimetre;
}

std::optional<std::string> Units::implausible(std::string_view key, double value,
                                              bool is_steel) const {
  // In ksi. A value in MPa or in GPa that is taken for ksi falls outside, and so does the reverse.
  const double in_ksi = value / ksi;
  const bool is_modulus = key == key::modulus.name;
  const double least_modulus = is_steel ? 9000 : 100;
  const double least_yield = is_steel ? 15 : 0;
  const double least = is_modulus ? least_modulus : least_yield;
  const double most = is_modulus ? 65'000 : 200;
  const bool is_plausible = least < in_ksi && in_ksi < most;
  if (is_plausible || !(value > 0) || (!is_modulus && key != key::yield_stress.name)) return {};
  const Units& other = this == &kip_inch ? newton_millimetre : kip_inch;
  return fmt::format(
      "{} = {:.6g} is read in {}, since units is {}, and steel's is about {}. Give it in {}, "
      "or set units to {}.",
      key, value, stress, name, with_commas(std::lround(is_modulus ? modulus : 50 * ksi)), stress,
      other.name);
}

}  // namespace bucklemap::detail
