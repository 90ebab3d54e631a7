// Every output, with its meaning, its role and its unit. Files, tables, charts and the explorer all
// read them here.
#pragma once

#include <span>

#include <bucklemap/solver.hpp>

#include "host/config/key.hpp"

namespace bucklemap::detail {

enum class Role : std::uint8_t {
  number,
  /// An elastic critical stress, which a material curve would reduce.
  elastic_stress,
  /// A strength with its safety factor, which a required one is checked against.
  available_strength,
  /// A whole number.
  count,
  /// One of a few words.
  word,
  /// The word that tells what governs.
  failure_mode,
};

/// An output. Its other forms add a suffix to its name, as `stress_local` and `stress_2` do.
struct Quantity {
  std::string name;
  std::string meaning;
  UnitKind unit = unit_kind::ratio;
  Role role = Role::number;
  Notation notation = {};
  /// Between spaces, unless the model lists them.
  std::string_view words = {};
};

const std::vector<Quantity>& quantities();

/// Finds the row of an output, whatever its suffix. Null if there is none.
const Quantity* find_quantity(std::string_view name);
/// Whether this is a quantity's name with no suffix.
bool is_main_form(std::string_view name);
Role role_of(std::string_view name);

/// Whether it has the form of a derivative, as `dk_deta` has.
inline bool is_slope(std::string_view name) {
  return name.starts_with('d') && name.find("_d") != std::string_view::npos;
}

/// A method may give a `meaning` that is more exact than the table's.
Output output_named(std::string_view name, std::string_view meaning = {});
/// For one whose words are the names of an enumeration.
Output flag_named(std::string_view name, std::span<const std::string_view> words);

}  // namespace bucklemap::detail
