#include "host/table/csv_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "host/table/numbers.hpp"
#include "host/text/decoder.hpp"

namespace bucklemap::detail {

void CsvText::add_text(std::string_view cell) {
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
  if (quote) text += '"';
  if (formula) text += '\'';
  for (const char c : cell) {
    if (c == '"') text += '"';
    text += c;
  }
  text += quote ? "\"," : ",";
}

void CsvText::add_number(double value) {
  std::array<char, 32> digits{};
  text.append(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), std::isnan(value) ? std::abs(value) : value).ptr);
  text += ',';
}

void CsvText::add_output(const Output& output, double value) {
  if (output.type == Output::Type::real) return add_number(value);
  const auto whole = static_cast<std::size_t>(value);
  text += output.words.empty() ? std::to_string(whole) : output.words.at(whole);
  text += ',';
}

std::string as_csv(const ResultTable& table) {
  CsvText csv;
  for (const Output& column : table.columns) csv.add_text(column.name);
  csv.end_row();
  for (std::size_t row = 0; row < table.values.front().size(); ++row) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      csv.add_output(table.columns[i], table.values[i][row]);
    }
    csv.end_row();
  }
  return csv.text;
}

}  // namespace bucklemap::detail
