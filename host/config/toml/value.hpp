#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bucklemap::detail {

/// A value that the user gave, and where.
struct Value {
  enum class Kind : std::uint8_t {
    number,
    text,
    boolean,
    list,
    table,
    /// Comes later, point by point, from an array or a CSV column.
    /// Its one item, if it has one, is the value whose place it has taken.
    column,
    /// A text in the place of a number. One that does not vary becomes that number.
    formula,
  };

  Kind kind = Kind::table;
  /// Its key; the items of a list share the list's.
  std::string name;
  /// Such as "chart.toml:12" or "--gamma".
  std::string place;
  double number = 0;
  /// In lower case, as are the keys of a table, but for symbols such as `E`.
  std::string text = {};
  std::vector<Value> items = {};
  /// A number that was given with a unit has been converted to this one.
  std::string unit = {};
  /// In their own letter case. A number has such a text only if it came from a formula.
  std::string typed_name = {}, typed_text = {};
  /// A formula has these values with all that varies at its low end, middle and high end.
  std::array<double, 3> estimates = {};

  /// Whether it was given as one, even if it does not vary.
  bool is_of_formula() const { return kind != Kind::text && !typed_text.empty(); }

  /// A table's entry, or null.
  const Value* find(std::string_view key) const;

  // Each of these refuses a value of another kind.
  double as_number() const;
  std::int64_t as_whole(std::int64_t low, std::int64_t high) const;
  bool as_boolean() const;
  /// The index of this word in `choices`, with any spaces, hyphens or underscores.
  std::size_t as_choice(const std::vector<std::string>& choices) const;
  /// `example` shows what is wanted.
  const std::vector<Value>& as_list(std::string_view example) const;
  /// The indices of a list of words, or of one word.
  std::vector<std::size_t> as_choices(const std::vector<std::string>& choices) const;

  /// Refuses a table with any other key.
  void allow_keys(const std::vector<std::string>& keys) const;

  /// As a message shows it.
  std::string shown() const;
  /// In full, in one form however it was written.
  std::string canonical() const;
  /// As a config could have it. Its texts are words that have been accepted, and need no escapes.
  std::string as_toml() const;
};

inline constexpr std::size_t max_config_bytes = 1'000'000;

/// The tables of a TOML document.
Value parse_document(std::string_view text, const std::string& origin);

/// One TOML value. Anything else is taken as a word, or as words between commas.
Value parse_value(const std::string& name, const std::string& text, const std::string& place);

}  // namespace bucklemap::detail
