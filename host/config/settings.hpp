#pragma once

#include <map>
#include <span>

#include <bucklemap/config.hpp>

#include "host/config/value.hpp"

namespace bucklemap::detail {

/// A key that a config may hold. Names are unique across tables, so each is also a flag, a CSV
/// column and a Python argument.
struct Key {
  enum class Kind : std::uint8_t {
    number,
    /// A number in the user's unit of length.
    length,
    /// A word that can be swept.
    name,
    /// Anything that cannot be swept.
    option,
  };

  std::string_view table;
  std::string_view name;
  std::string_view meaning;
  Kind kind = Kind::number;
};

/// Whether this names a value inside a list of tables, as `spring1_x` does. Such a parameter has no
/// `Key`, but can be overridden or given point by point like any other.
bool is_numbered(std::string_view name);

/// A parameter that comes point by point.
struct ColumnSetting {
  std::string name;
  std::string place;
};

/// Everything that the user gave, from whatever source, with a record of what has been read.
class Settings {
 public:
  /// Refuses any key that is not one of `known`.
  Settings(const Config& config, std::span<const Key> known,
           std::span<const ColumnSetting> columns = {});

  /// Null if it was not given.
  const Value* peek(const Key& key) const;
  /// The same, and marks it as read.
  const Value* take(const Key& key);
  /// Refuses a config without it.
  const Value& require(const Key& key);

  /// Refuses the first setting that nothing has read, as of no use to `reader`. Columns are let
  /// through, since a CSV file may carry anything.
  void refuse_unread(std::string_view reader) const;

  /// The canonical text of each setting.
  std::map<std::string, std::string> described() const;

  const std::string& origin() const { return origin_; }

 private:
  struct Entry {
    Value value;
    bool read = false;
  };

  void set(Value value);

  std::vector<Entry> entries_;
  std::string origin_;
  bool has_text_;
};

}  // namespace bucklemap::detail
