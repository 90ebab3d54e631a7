#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "host/text/messages.hpp"
#include "host/units/unit.hpp"

namespace bucklemap::detail {

/// How a chart names a key or an output. Either part may be empty.
struct Notation {
  /// In TeX.
  std::string_view symbol = {};
  /// With TeX between dollar signs. Without one, an axis shows the meaning and the symbol.
  std::string_view axis_title = {};
};

/// A key that a config may hold. Names are unique across tables, so each is also a flag, a CSV
/// column and a Python argument.
struct Key {
  enum class Kind : std::uint8_t {
    number,
    /// A word that can be swept.
    name,
    // These three choose what is solved. They cannot be swept, but can differ between a table's
    // rows.
    word,
    truth,
    /// A number such as a count of roots.
    fineness,
    /// Anything else that cannot be swept.
    option,
  };

  std::string_view table;
  std::string_view name;
  std::string_view meaning;
  Kind kind = Kind::number;
  /// The key's numbers have this kind of unit.
  UnitKind unit = unit_kind::ratio;

  Notation notation = {};
  /// The words that it may be, between spaces, if a form can list them.
  std::string_view words = {};
  /// Whether the first of those is meant where the key is left out.
  bool has_default_word = false;

  constexpr Key shown_as(std::string_view symbol, std::string_view axis_title = {}) const {
    return {table, name, meaning, kind, unit, {symbol, axis_title}, words, has_default_word};
  }
  constexpr Key one_of(std::string_view choices) const {
    return {table, name, meaning, kind, unit, notation, choices, false};
  }
  constexpr Key with_default(std::string_view choices) const {
    return {table, name, meaning, kind, unit, notation, choices, true};
  }

  std::vector<std::string> choices() const { return words_between(words, " "); }
  bool is_parameter() const { return kind == Kind::number || kind == Kind::name; }
};

/// A key for a number that has a unit.
constexpr Key measured(std::string_view table, std::string_view name, std::string_view meaning,
                       UnitKind unit) {
  return {table, name, meaning, Key::Kind::number, unit};
}

/// A value inside a list, which is named by its place from 1, as `leg3` and `spring1_x` are. Such a
/// parameter has no `Key`, but can be overridden or given point by point like any other.
struct NumberedName {
  /// "spring" and "x". A leg and a turn have no part.
  std::string_view list, part;

  static constexpr std::optional<NumberedName> read(std::string_view name) {
    const std::size_t digits = name.find_first_of("123456789");
    if (digits == 0 || digits == std::string_view::npos) return {};
    const std::string_view list = name.substr(0, digits);
    const std::size_t after = name.find_first_not_of("0123456789", digits);
    if (after == std::string_view::npos && (list == "leg" || list == "turn"))
      return NumberedName{list, ""};
    if (after == std::string_view::npos || name[after] != '_') return {};
    return NumberedName{list, name.substr(after + 1)};
  }
};

constexpr bool is_numbered(std::string_view name) { return NumberedName::read(name).has_value(); }

}  // namespace bucklemap::detail
