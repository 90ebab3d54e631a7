#pragma once

#include "host/config/settings.hpp"
#include "host/table/columns/table_reader.hpp"

namespace bucklemap::detail {

struct TableColumn : ColumnName {
  std::string heading;
  /// Of its key, if it has one.
  Key::Kind kind = Key::Kind::option;
  UnitKind unit_kind = unit_kind::ratio;
  /// If it has no key: one that it may have been meant for. It is refused in a row without that.
  std::string likely_key = {};

  bool is_parameter() const { return kind == Key::Kind::number || kind == Key::Kind::name; }
  /// Whether its cells choose what is solved, as `ends` and `shape` do.
  bool is_choice() const { return !key.empty() && !is_parameter(); }
  /// The flag that gives it this key, or none.
  std::string flag(std::string_view as_key) const;
  /// Whether it looks like KL.
  bool is_effective_length() const;
  /// Why it cannot be left unread in a row that lacks `likely_key`.
  std::string doubt() const;
};

/// Whether this key, or another that does its job, is one that `has`.
bool is_given(std::string_view key, const std::function<bool(std::string_view)>& has);

/// Decides what each column is. Refuses one that looks like a key that nothing gives.
std::vector<TableColumn> read_columns(const TableReader& reader, const ColumnNames& names,
                                      const Config& config);

}  // namespace bucklemap::detail
