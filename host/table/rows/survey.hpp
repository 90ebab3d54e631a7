#pragma once

#include "host/table/columns/cell_reader.hpp"
#include "host/table/columns/unread_columns.hpp"
#include "host/table/rows/point_table.hpp"
#include "host/table/rows/row_kinds.hpp"

namespace bucklemap::detail {

/// What must be known of all a table's rows before the first is written.
struct Survey {
  UnreadColumns unread;
  /// What decides the units of every row that does not name its own.
  PointByPoint units = {};
  /// These are the outputs of every kind of row, with the status last. `chosen` has no values of
  /// its own.
  std::vector<Output> outputs = {};
  /// For each of those, with its unit if that was chosen.
  std::vector<std::string> output_headings = {};
  /// For each column, whether any row reads it.
  std::vector<bool> is_read = {};
  /// The columns that no row reads.
  std::vector<std::size_t> passed = {};
  /// Which system the results are in, if that may surprise.
  std::string units_notice = {};

  /// Refuses a table that leaves a doubt, or of which no row can be solved. A piped one is looked
  /// through only if its first rows may be of several kinds.
  static Survey of(TableReader& reader, std::span<const TableColumn> columns, const RowKinds& kinds,
                   CellReader& cells, const TableOptions& options,
                   const std::function<void()>& tick);
};

inline constexpr std::string_view chosen_output = "chosen";

}  // namespace bucklemap::detail
