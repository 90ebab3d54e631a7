#pragma once

// The units of the numbers in a config's values.

#include "host/catalogue/designation.hpp"
#include "host/config/key.hpp"
#include "host/config/value.hpp"
#include "host/units/output_units.hpp"

namespace bucklemap::detail {

/// Of a key, or of a numbered name such as `spring1_x`.
UnitKind unit_kind_of_key(std::string_view name, std::span<const Key> known);

/// Whether this key is one of the cross-section's own dimensions.
bool is_section_size(std::string_view name, std::span<const Key> known);

/// Adds each number in a setting, however deep, that has a dimension or a unit.
void list_amounts(Value& setting, std::span<const Key> known, std::vector<GivenAmount>& amounts);

/// Turns each text that is an amount into a number in the system.
void convert_amounts(Value& setting, std::span<const Key> known, const UnitSystem& system);

/// Of a setting whose amounts have been converted. Both systems must be known in full.
void change_system(Value& setting, std::span<const Key> known, const UnitSystem& from,
                   const UnitSystem& to);

/// The system of some designations, where `units` is not given. Refuses a mixture.
const SteelUnits& units_of_names(NameKinds kinds, std::string_view place);

/// Of the key `units`.
const SteelUnits& read_system_name(const Value& given);

/// Of the key `output_units`.
std::vector<Unit> read_output_units(const Value& given, const UnitSystem& system);

}  // namespace bucklemap::detail
