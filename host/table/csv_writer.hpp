#pragma once

#include <string>
#include <string_view>

#include <bucklemap/solver.hpp>

namespace bucklemap::detail {

/// Each of these adds one cell and a comma; `end_row` turns the last comma into a newline.
struct CsvText {
  std::string text;

  /// Text that a spreadsheet would run as a formula gets a leading apostrophe.
  void add_text(std::string_view cell);
  /// With the fewest digits that read back exactly.
  void add_number(double value);
  void add_output(const Output& output, double value);
  void end_row() { text.back() = '\n'; }
};

std::string as_csv(const ResultTable& table);

}  // namespace bucklemap::detail
