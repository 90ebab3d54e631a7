#pragma once

#include <istream>

#include <bucklemap/compute.hpp>
#include <bucklemap/config.hpp>

#include "host/table/files/record.hpp"
#include "host/text/numbers.hpp"

namespace bucklemap::detail {

/// One row of a table, as a member to be set out on its own.
struct TableMember {
  /// From a column such as "Mark", or else its line.
  std::string mark;
  /// What the row adds to the table's config. Empty if it has no result.
  std::vector<Config::Override> keys;
  /// Why it has no result, or that no section passes.
  std::string remark;
  /// Its cells that were not read, each with its heading.
  std::vector<std::string> passed;
};

struct TableOptions {
  /// How messages name the input.
  std::string origin;
  std::string encoding = {};
  DecimalMark decimal = DecimalMark::unknown;
  /// Each is "HEADING=KEY".
  std::vector<std::string> assigned_columns = {};
  /// Every column that is not read is harmless.
  bool passes_rest = false;
  /// Its rows may be slow to come, so they are read ahead only if they must be.
  bool is_piped = false;
  Compute compute = {};
  /// Receives the solved table, if it is wanted.
  CellWriter* out = nullptr;
  std::function<void(const TableMember&)> on_member = {};
  /// Receives a line for each bad row, and for each assumption.
  std::function<void(const std::string&)> report = {};
};

struct TableSummary {
  /// The text above the header, if there is any.
  std::string title;
  /// The headings of the columns that were not read.
  std::vector<std::string> passed;
  std::uint64_t rows = 0;
  std::uint64_t bad_rows = 0;
  std::uint64_t rows_outside_rules = 0;
};

/// Solves each row of a CSV stream, in order and in bounded memory. `config` gives what a row
/// lacks.
TableSummary solve_table(std::istream& input, const Config& config, const TableOptions& options);

/// Solves the rows of a workbook's sheet in the same way.
TableSummary solve_table(RecordSource& rows, const Config& config, const TableOptions& options);

}  // namespace bucklemap::detail
