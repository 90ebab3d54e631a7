#include "host/units/steel_units.hpp"

#include <cmath>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

std::optional<std::string> SteelUnits::implausible(std::string_view key, double value,
                                                   bool is_steel) const {
  // In ksi. A value in MPa or in GPa that is taken for ksi falls outside, and so does the reverse.
  const double in_ksi = value / ksi;
  const bool is_modulus = key == "E";
  const double least_modulus = is_steel ? 9000 : 100;
  const double least_yield = is_steel ? 15 : 0;
  const double least = is_modulus ? least_modulus : least_yield;
  const double most = is_modulus ? 65'000 : 200;
  const bool is_plausible = least < in_ksi && in_ksi < most;
  if (is_plausible || !(value > 0) || (!is_modulus && key != "yield_stress")) return {};
  const SteelUnits& other = this == &kip_inch ? newton_millimetre : kip_inch;
  return fmt::format(
      "{} = {:.6g} is read in {}, since units is {}, and steel's is about {}. Give it in {}, "
      "or set units to {}.",
      key, value, stress, name, with_commas(std::lround(is_modulus ? modulus : 50 * ksi)), stress,
      other.name);
}

}  // namespace bucklemap::detail
