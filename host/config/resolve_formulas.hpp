#pragma once

#include "host/config/settings.hpp"
#include "host/formula/formula_units.hpp"

namespace bucklemap::detail {

/// Checks every formula of the settings, and turns each whose value is the same at all points into
/// that number. The others get their `estimates`. The names of keys that are `scattered` are
/// `folded`.
void resolve_formulas(Settings& settings, const std::vector<std::string>& scattered = {});

/// What is known of the unit of a key, an entry of a list, or a variable.
Powers powers_of_name(const Settings& settings, std::string_view name);

}  // namespace bucklemap::detail
