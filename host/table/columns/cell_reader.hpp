#pragma once

#include "host/config/parameters.hpp"
#include "host/table/columns/table_columns.hpp"

namespace bucklemap::detail {

/// Reads the numbers of a table's cells, each with its own unit or its column's.
class CellReader {
 public:
  /// If `mark` is unknown, the first rows tell it.
  CellReader(const TableReader& reader, std::span<const TableColumn> columns, DecimalMark mark);

  /// Refuses the unit of its heading, if that is unknown or of the wrong kind. It is asked only of
  /// a column that is read, since others may have anything there.
  void check_heading(std::size_t column);

  /// Whether a cell of numbers has a mark that could be decimal, or could group thousands.
  bool is_ambiguous(const Record& row, std::size_t column) const {
    return mark_ == DecimalMark::unknown && columns_[column].kind == Key::Kind::number &&
           written(row, column).number.ambiguous;
  }

  /// What to say of such a cell.
  std::string ambiguity(const Record& row, std::size_t column) const;

  /// Refuses a cell that is not an amount, with no place in the message.
  Amount amount(const Record& row, std::size_t column) const;

  /// Reads a cell as any parameter's value, in the system's units. It leaves the cell in plain
  /// form.
  double number(Record& row, std::size_t column, const Parameter& parameter,
                const UnitSystem& system) const;

 private:
  std::span<const TableColumn> columns_;
  std::string header_place_;
  DecimalMark mark_;
  std::vector<std::optional<Unit>> heading_units_;

  WrittenAmount written(const Record& row, std::size_t column) const;
  Amount amount(const Record& row, std::size_t column, const WrittenAmount& read) const;
};

/// The text of an error about a cell, which was thrown with no place.
std::string cell_problem(const InputError& error);

}  // namespace bucklemap::detail
