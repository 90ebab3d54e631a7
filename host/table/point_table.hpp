#pragma once

#include <istream>

#include <bucklemap/compute.hpp>
#include <bucklemap/config.hpp>

#include "host/table/numbers.hpp"

namespace bucklemap::detail {

struct TableOptions {
  /// How messages name the input.
  std::string origin;
  std::string encoding = {};
  DecimalMark decimal = DecimalMark::unknown;
  Compute compute = {};
  /// Receives the solved table, piece by piece.
  std::function<void(std::string_view)> write = {};
  /// Receives a line for each bad row, and for each assumption.
  std::function<void(const std::string&)> report = {};
};

struct TableSummary {
  std::uint64_t rows = 0;
  std::uint64_t bad_rows = 0;
  std::uint64_t unruled_rows = 0;
};

/// Solves each row of a CSV stream, a tile at a time. `config` gives what has no column.
TableSummary solve_table(std::istream& input, const Config& config, const TableOptions& options);

}  // namespace bucklemap::detail
