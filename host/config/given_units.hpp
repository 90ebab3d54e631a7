#pragma once

// The units of the numbers in a config's values.

#include <functional>

#include "host/catalogue/designation.hpp"
#include "host/config/key.hpp"
#include "host/config/toml/value.hpp"
#include "host/units/output_units.hpp"

namespace bucklemap::detail {

/// A word in lower case, with the capitals that its key has.
std::string spelt_as_key(const std::string& word, std::span<const Key> known);

using VisitNumber = std::function<void(Value&, const UnitKind&)>;

/// Visits whatever stands in the place of a number in a setting, however deep.
void visit_numbers_of(Value& setting, std::span<const Key> known, const VisitNumber& visit);

/// Returns the kind of unit of a key, or of a numbered name such as `spring1_x`.
UnitKind unit_kind_of_key(std::string_view name, std::span<const Key> known);

/// Whether this key is one of the cross-section's own dimensions.
bool is_section_size(std::string_view name, std::span<const Key> known);

/// With what the key of that name tells of it.
GivenAmount given_amount(const std::string& name, const std::string& place, const UnitKind& kind,
                         const Amount& amount, std::span<const Key> known);

/// Adds each number in a setting, however deep, that has a dimension or a unit.
void list_amounts(Value& setting, std::span<const Key> known, std::vector<GivenAmount>& amounts);

/// Turns each text that is an amount into a number in the system.
void convert_amounts(Value& setting, std::span<const Key> known, const UnitSystem& system);

/// Changes the units of a setting whose amounts have been converted. Both systems must be known in
/// full.
void change_system(Value& setting, std::span<const Key> known, const UnitSystem& from,
                   const UnitSystem& to);

/// The system of some designations, where `units` is not given. Refuses a mixture.
const SteelUnits& units_of_names(NameKinds kinds, std::string_view place);

/// Reads the value of the key `units`.
const SteelUnits& read_system_name(const Value& given);

/// Reads the value of the key `output_units`.
std::vector<Unit> read_output_units(const Value& given, const UnitSystem& system);

}  // namespace bucklemap::detail
