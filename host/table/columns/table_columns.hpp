#pragma once

#include "host/config/settings.hpp"
#include "host/table/columns/table_reader.hpp"

namespace bucklemap::detail {

struct TableColumn : ColumnName {
  std::string heading;
  /// This is the kind of the column's key, if it has one.
  Key::Kind kind = Key::Kind::option;
  UnitKind unit_kind = unit_kind::ratio;

  bool is_parameter() const { return kind == Key::Kind::number || kind == Key::Kind::name; }
  /// Whether its cells choose what is solved, as `ends` and `shape` do.
  bool is_choice() const { return !key.empty() && !is_parameter(); }
  /// The flag that gives it this key, or none.
  std::string flag(std::string_view as_key) const;
};

/// As a message names it.
std::string shown_column(std::span<const TableColumn> columns, std::size_t index);

/// Decides which key each column holds, if any.
std::vector<TableColumn> read_columns(const TableReader& reader, const ColumnNames& names,
                                      const Config& config);

}  // namespace bucklemap::detail
