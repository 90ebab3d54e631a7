#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace bucklemap::detail {

/// What a workbook says that a cell holds. A CSV file does not say.
enum class CellForm : std::uint8_t {
  unsaid,
  text,
  number,
  /// A number with a decimal point, and then the unit that its format shows.
  amount,
  truth,
};

/// One row of a table, as it was written.
struct Record {
  std::vector<std::string> cells;
  std::size_t line = 0;
  /// For each cell, or empty.
  std::vector<CellForm> forms = {};

  CellForm form(std::size_t cell) const {
    return cell < forms.size() ? forms[cell] : CellForm::unsaid;
  }
  /// Without the spaces at its ends, and empty past the last.
  std::string_view text(std::size_t cell) const;
  bool is_blank() const;
};

class RecordSource {
 public:
  virtual ~RecordSource() = default;

  /// Skips blank rows. False at the end.
  virtual bool next(Record& record) = 0;
};

/// Takes a table cell by cell.
class CellWriter {
 public:
  virtual ~CellWriter() = default;

  virtual void add_cell(std::string_view text, CellForm form) = 0;
  virtual void add_number(double value) = 0;
  /// One of the program's own, which needs no care.
  virtual void add_word(std::string_view word) = 0;
  virtual void end_row() = 0;
  /// Passes on the rows so far.
  virtual void flush() {}
  virtual void close() { flush(); }
};

}  // namespace bucklemap::detail
