#include "host/units/unit_system.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

Unit known_unit(std::string_view name) { return *Unit::read(name); }

/// The names of a unit's factors, above and below the line.
struct Quotient {
  std::vector<std::string> above, below;

  void add(std::string_view name, int power) {
    if (power == 0) return;
    (power > 0 ? above : below)
        .push_back(std::abs(power) == 1 ? std::string(name)
                                        : fmt::format("{}^{}", name, std::abs(power)));
  }

  std::string name() const {
    return fmt::format("{}{}{}{}", above.empty() ? "1" : "", fmt::join(above, " "),
                       below.empty() ? "" : "/", fmt::join(below, "/"));
  }
};

void add_once(std::vector<std::string>& words, std::string word) {
  if (std::ranges::count(words, word) == 0) words.push_back(std::move(word));
}

std::string unit_names(std::span<const GivenAmount> stated) {
  std::vector<std::string> names;
  for (const GivenAmount& each : stated) add_once(names, each.amount.unit->name);
  return listed(names, "and");
}

}  // namespace

Unit UnitSystem::Base::unit_of(const UnitKind& kind) const {
  static const std::array stresses{known_unit("Pa"),  known_unit("kPa"), known_unit("MPa"),
                                   known_unit("GPa"), known_unit("psi"), known_unit("ksi"),
                                   known_unit("psf"), known_unit("ksf")};
  static const Unit degree = known_unit("deg");
  Quotient parts;
  parts.add(force.name, kind.force);
  parts.add("s", kind.time);
  parts.add(length.name, kind.length);
  parts.add(degree.name, kind.angle);
  parts.add("rad", kind.twist);
  const Unit unit{kind == unit_kind::frequency ? "Hz" : parts.name(), kind,
                  std::pow(force.size, kind.force) * std::pow(length.size, kind.length) *
                      std::pow(degree.size, kind.angle),
                  length.is_metric};
  const auto* const stress = std::ranges::find_if(stresses, [&unit](const Unit& other) {
    return other.kind == unit.kind && other.is_same_size(unit);
  });
  return stress != stresses.end() ? *stress : unit;
}

bool UnitSystem::Base::makes_sense_of(const GivenAmount& bare, bool checks_stresses) const {
  const double number = std::abs(bare.amount.number);
  if (std::isnan(number)) return true;
  if (bare.is_of_section && bare.kind == unit_kind::length) {
    // From these sizes up, it is far likelier to be in millimetres or inches.
    return !(length.name == "m" && number >= 15) && !(length.name == "cm" && number >= 50) &&
           !(length.name == "ft" && number >= 1.5);
  }
  if (!checks_stresses) return true;
  const long double in_mpa = number * unit_of(unit_kind::stress).size;
  if (bare.key == "E") return in_mpa > 300 && in_mpa < 1.3e6L;
  return bare.key != "yield_stress" || (in_mpa > 1 && in_mpa < 5000);
}

const std::vector<UnitSystem::Base>& UnitSystem::usual_bases() {
  static const std::vector<Base> all = [] {
    std::vector<Base> bases;
    for (const char* length : {"mm", "cm", "m", "in", "ft"}) {
      for (const char* force : {"N", "daN", "kN", "MN", "kgf", "tf", "lb", "kip"}) {
        const Base base{known_unit(length), known_unit(force)};
        if (base.length.is_metric == base.force.is_metric) bases.push_back(base);
      }
    }
    return bases;
  }();
  return all;
}

UnitSystem::UnitSystem(const SteelUnits& named) : named_(&named) {
  bases_.push_back(*std::ranges::find_if(usual_bases(), [&named](const Base& base) {
    return base.length.name == named.length && base.force.name == named.force;
  }));
}

UnitSystem UnitSystem::implied_by(std::span<const GivenAmount> given) {
  std::vector<GivenAmount> stated;
  std::vector<GivenAmount> bare;
  if (std::ranges::none_of(given, [](const auto& each) { return each.amount.unit.has_value(); }))
    return {};
  for (const GivenAmount& each : given) {
    if (each.kind.has_dimension() && (each.amount.unit || each.amount.number != 0))
      (each.amount.unit ? stated : bare).push_back(each);
  }
  UnitSystem system;
  if (stated.empty()) return system;
  std::ranges::copy_if(usual_bases(), std::back_inserter(system.bases_), [&](const Base& base) {
    return std::ranges::all_of(stated, [&base](const GivenAmount& each) {
      return each.amount.unit->is_same_size(base.unit_of(each.kind));
    });
  });
  if (system.bases_.empty()) system = chosen_for(stated);
  system.check_bare(bare, stated);
  return system;
}

UnitSystem UnitSystem::chosen_for(std::span<const GivenAmount> stated) {
  // A thickness in mils may go with a metric section, so the web has the first say.
  const auto precedence = [](const GivenAmount& each) {
    return std::tuple(each.key != "web", !each.is_of_section, each.kind != unit_kind::length);
  };
  const bool is_metric = std::ranges::min(stated, {}, precedence).amount.unit->is_metric;
  UnitSystem system(is_metric ? newton_millimetre : kip_inch);
  system.takes_bare_numbers_ = false;
  system.notice_ = fmt::format(
      "{} are not one consistent set, so units is {}: all is converted to {}, {} and {}.",
      unit_names(stated), system.named_->name, system.named_->force, system.named_->length,
      system.named_->stress);
  return system;
}

void UnitSystem::check_bare(std::span<const GivenAmount> bare,
                            std::span<const GivenAmount> stated) {
  const bool tells_force =
      std::ranges::any_of(stated, [](const GivenAmount& each) { return each.kind.force != 0; });
  std::vector<Base> believable = bases_;
  std::vector<std::string> readings;
  for (const GivenAmount& each : bare) {
    number_of(each);
    std::erase_if(believable,
                  [&](const Base& base) { return !base.makes_sense_of(each, tells_force); });
    if (believable.empty()) {
      refuse(each.place,
             "{} = {} has no unit, and is not likely to be in the one that goes with {}. Give it "
             "its unit, or set units to N_mm or kip_in.",
             each.key, each.amount.number, unit_names(stated));
    }
    if (const auto unit = unit_of(each.kind)) add_once(readings, each.key + " in " + unit->name);
  }
  if (!readings.empty()) {
    notice_ = fmt::format("numbers with no unit are read to go with the others: {}.",
                          listed(readings, "and"));
  }
}

const SteelUnits* UnitSystem::matching() const {
  if (named_ != nullptr || bases_.size() != 1) return named_;
  for (const SteelUnits* each : {&kip_inch, &newton_millimetre}) {
    if (bases_[0].length.name == each->length && bases_[0].force.name == each->force) return each;
  }
  return nullptr;
}

std::optional<Unit> UnitSystem::unit_of(const UnitKind& kind) const {
  if (kind == unit_kind::angle) return usual_bases().front().unit_of(kind);
  if (kind == unit_kind::ratio || bases_.empty()) return {};
  Unit unit = bases_.front().unit_of(kind);
  const bool is_agreed = std::ranges::all_of(std::span(bases_).subspan(1), [&](const Base& base) {
    return base.unit_of(kind).is_same_size(unit);
  });
  if (!is_agreed) return {};
  return unit;
}

double UnitSystem::number_of(const GivenAmount& given) const {
  const auto& [number, unit] = given.amount;
  if (!unit) {
    if (takes_bare_numbers_ || !given.kind.has_dimension() || number == 0) return number;
    refuse(given.place,
           "{} has no unit, and the other numbers' are mixed. Give it its unit, or set units to "
           "N_mm or kip_in to say which a bare number is in.",
           given.key);
  }
  if (const std::optional<Unit> own = unit_of(given.kind)) return converted(number, *unit, *own);
  refuse(given.place,
         "{} is in {}, and the units of the other numbers are not known. Set units to N_mm or "
         "kip_in.",
         given.key, unit->name);
}

}  // namespace bucklemap::detail
