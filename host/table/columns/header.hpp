#pragma once

#include <deque>
#include <optional>

#include "host/table/columns/column_names.hpp"
#include "host/table/files/record.hpp"

namespace bucklemap::detail {

/// What stands above a table's data.
struct Header {
  /// One for each column, joined from all the header's rows: "Hole length (mm)".
  std::vector<std::string> headings;
  std::size_t line = 0;
  /// The first text above it, if there is any.
  std::string title;

  /// Whether that cell of a later row is a unit, or another heading.
  bool is_begun_again(const Record& row, std::size_t column, const ColumnNames& names) const;

  /// Takes it off the front of `records`. It is the row with the most names that are known, with
  /// any row of groups above it, and any rows of names or units below.
  static std::optional<Header> take(std::deque<Record>& records, const ColumnNames& names);
};

}  // namespace bucklemap::detail
