#pragma once

#include <functional>

#include <bucklemap/solver.hpp>

#include "host/table/files/record.hpp"
#include "host/units/output_units.hpp"

namespace bucklemap::detail {

class CsvWriter final : public CellWriter {
 public:
  /// `write` receives the text, piece by piece.
  explicit CsvWriter(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  /// Text that a spreadsheet would run as a formula gets a leading apostrophe.
  void add_cell(std::string_view cell, CellForm form) override;
  /// With the fewest digits that read back exactly.
  void add_number(double value) override;
  void add_word(std::string_view word) override { text_.append(word).append(1, ','); }
  void end_row() override { text_.back() = '\n'; }
  void flush() override;

 private:
  std::function<void(std::string_view)> write_;
  /// A comma follows each cell.
  std::string text_;
};

void add_output(CellWriter& out, const Output& output, double value);

void write_table(CellWriter& out, const ResultTable& table, const OutputUnits& units);

}  // namespace bucklemap::detail
