#include "host/table/files/csv_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "host/text/decoder.hpp"
#include "host/text/numbers.hpp"

namespace bucklemap::detail {

void CsvWriter::add_cell(std::string_view cell, CellForm form) {
  if (form == CellForm::number) return add_word(cell);
  std::string_view visible = trimmed(cell);
  visible.remove_prefix(std::min(visible.find_first_not_of("\r\n"), visible.size()));
  const bool formula = !visible.empty() &&
                       std::string_view("=+-@").find(visible.front()) != std::string_view::npos &&
                       visible != "-" &&
                       !plain_number(visible.substr(visible.front() == '+' ? 1 : 0));
  // Semicolons and tabs too, since a spreadsheet may be set to split there.
  const bool quote = std::ranges::any_of(cell, [](char c) {
    return c == ',' || c == '"' || c == ';' || c == '\t' || c == '\n' || c == '\r';
  });
  if (quote) text_ += '"';
  if (formula) text_ += '\'';
  for (const char c : cell) {
    if (c == '"') text_ += '"';
    text_ += c;
  }
  text_ += quote ? "\"," : ",";
}

void CsvWriter::add_number(double value) {
  std::array<char, 32> digits{};
  text_.append(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), std::isnan(value) ? std::abs(value) : value).ptr);
  text_ += ',';
}

void CsvWriter::flush() {
  write_(text_);
  text_.clear();
}

void add_output(CellWriter& out, const Output& output, double value) {
  if (output.type == Output::Type::real) return out.add_number(value);
  const auto whole = static_cast<std::size_t>(value);
  if (!output.words.empty()) return out.add_word(output.words.at(whole));
  out.add_cell(std::to_string(whole), CellForm::number);
}

void write_table(CellWriter& out, const ResultTable& table, const OutputUnits& units) {
  for (const Output& column : table.columns)
    out.add_cell(units.heading(column.name, column.unit), CellForm::text);
  out.end_row();
  for (std::size_t row = 0; row < table.values.front().size(); ++row) {
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      add_output(out, table.columns[i], table.values[i][row]);
    out.end_row();
  }
  out.flush();
}

}  // namespace bucklemap::detail
