#pragma once

#include <map>
#include <span>

#include <bucklemap/config.hpp>

#include "host/catalogue/designation.hpp"
#include "host/config/key.hpp"
#include "host/config/value.hpp"
#include "host/units/output_units.hpp"

namespace bucklemap::detail {

/// A parameter that comes point by point.
struct ColumnSetting {
  std::string name;
  std::string place;
};

/// What comes point by point.
struct PointByPoint {
  std::vector<ColumnSetting> columns = {};
  /// Samples of its numbers, which have a say in the system of units.
  std::vector<GivenAmount> amounts = {};
  /// The system, unless the key `units` names one.
  const SteelUnits* usual_units = nullptr;
  /// The words of one row of a table.
  std::vector<Config::Override> words = {};
  /// Of a column of designations. If there are none, it has those of the config's own, or SFIA's.
  NameKinds names = {};
};

/// Everything that the user gave, from whatever source, with a record of what has been read. Its
/// numbers are in one system of units.
class Settings {
 public:
  /// Refuses any key that is not one of `known`.
  Settings(const Config& config, std::span<const Key> known, const PointByPoint& varying = {});

  /// Null if it was not given.
  const Value* peek(const Key& key) const;
  /// The same, and marks it as read.
  const Value* take(const Key& key);
  /// Refuses a config without it.
  const Value& require(const Key& key);

  /// Refuses the first setting that nothing has read, as of no use to `reader`. Returns the keys
  /// of those that came from a table, which may carry anything.
  std::vector<std::string> refuse_unread(std::string_view reader) const;

  /// The canonical text of each setting.
  std::map<std::string, std::string> described() const;

  /// False for a table's column of names that stands beside the dimensions, for the record.
  bool goes_by_designation() const;
  /// Those that the designations may be of.
  NameKinds name_kinds() const { return name_kinds_; }

  const OutputUnits& units() const { return units_; }
  /// Those that decided the system.
  const std::vector<GivenAmount>& amounts() const { return amounts_; }
  UnitKind unit_kind(std::string_view name) const;

  const std::string& origin() const { return origin_; }

 private:
  struct Entry {
    Value value;
    bool is_of_table = false;
    bool read = false;
  };

  void set(Value value, bool is_of_table = false);
  void settle_units(const SteelUnits* usual);

  std::span<const Key> known_;
  std::vector<Entry> entries_;
  std::vector<GivenAmount> amounts_;
  NameKinds name_kinds_;
  OutputUnits units_;
  std::string origin_;
  bool has_text_;
};

}  // namespace bucklemap::detail
