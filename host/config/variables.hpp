#pragma once

#include <span>

#include <bucklemap/config.hpp>

#include "host/config/key.hpp"
#include "host/config/toml/value.hpp"

namespace bucklemap::detail {

/// This is the name of the table that declares them.
inline constexpr std::string_view variables_table = "variables";

/// A number of the user's own, from [variables]. Like a key, it is also a flag, a column and a
/// Python argument.
struct Variable {
  /// As it was typed. Any letter case names it.
  std::string name;
  /// That of its unit. Without one it is a plain number.
  UnitKind kind = unit_kind::ratio;

  /// Returns the kind of a column with this unit. A variable that has no unit takes that on.
  UnitKind kind_with(std::string_view unit) const {
    const std::optional<Unit> read = kind == unit_kind::ratio ? Unit::read(unit) : std::nullopt;
    return read ? read->kind : kind;
  }
};

/// Whether this is the table [variables], and not `key::kept_outputs`, which users spell alike.
bool holds_variables(const Value& setting);

/// The kind of the first unit in a variable's value, if it has one.
std::optional<UnitKind> kind_by_unit(const Value& value);

/// Finds the variables in a config's text and in its overrides. Refuses a name that is not free.
std::vector<Variable> declared_variables(const Config& config, std::span<const Key> known);
/// Adds the variables of one table.
void declare_variables(const Value& table, std::span<const Key> known,
                       std::vector<Variable>& variables);

/// Null if none has that name.
const Variable* find_variable(std::span<const Variable> variables, std::string_view name);

}  // namespace bucklemap::detail
