#include "host/table/csv_reader.hpp"

#include <algorithm>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::size_t header_search_lines = 100;
constexpr std::size_t preview_lines = 1000;

/// False if the text ends inside quotes.
bool split(std::string_view text, char delimiter, std::vector<std::string>& cells) {
  cells.clear();
  for (std::size_t at = 0; at <= text.size();) {
    std::string& cell = cells.emplace_back();
    if (const std::size_t open = text.find_first_not_of(' ', at);
        open != std::string_view::npos && text[open] == '"') {
      for (at = open + 1;; at += 1) {
        const std::size_t close = text.find('"', at);
        cell += text.substr(at, close - at);
        if (close == std::string_view::npos) return false;
        at = close + 1;
        if (at == text.size() || text[at] != '"') break;
        cell += '"';
      }
    }
    const std::size_t end = std::min(text.find(delimiter, at), text.size());
    cell += text.substr(at, end - at);
    at = end + 1;
  }
  return true;
}

bool is_blank(const std::vector<std::string>& cells) {
  return std::ranges::all_of(cells, [](const std::string& cell) { return trimmed(cell).empty(); });
}

}  // namespace

CsvReader::CsvReader(LineReader& lines, const KnowsName& knows, std::string_view example)
    : lines_(lines) {
  look_ahead(header_search_lines);
  std::ptrdiff_t most = 0;
  std::size_t header_index = 0;
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < ahead_.size(); ++i) {
    for (const char delimiter : {',', ';', '\t', '|'}) {
      split(ahead_[i].text, delimiter, cells);
      const std::ptrdiff_t known = std::ranges::count_if(cells, knows);
      if (known <= most) continue;
      most = known;
      header_index = i;
      delimiter_ = delimiter;
    }
  }
  if (most == 0) {
    refuse(lines.origin(),
           "no header names a parameter. Start with a line such as {}, with commas, semicolons or "
           "tabs between the names.{}",
           example, lines.guessed_line() > 0 ? " If it has Greek letters, give --encoding." : "");
  }
  // A lone column has no delimiter, so a comma in it is a decimal comma.
  split(ahead_[header_index].text, delimiter_, cells);
  if (cells.size() == 1) delimiter_ = ';';
  ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(header_index));
  next(header_);
  // A delimiter at the end of every line is not a column.
  const std::vector<CsvRecord> rows = preview();
  const auto unused = [&rows](std::size_t column) {
    return std::ranges::all_of(rows, [column](const CsvRecord& row) {
      return column >= row.cells.size() || trimmed(row.cells[column]).empty();
    });
  };
  std::vector<std::string>& names = header_.cells;
  while (!names.empty() && trimmed(names.back()).empty() && unused(names.size() - 1))
    names.pop_back();
}

void CsvReader::look_ahead(std::size_t count) {
  std::size_t bytes = 0;
  std::string text;
  while (ahead_.size() < count && bytes < LineReader::max_line_bytes && lines_.next(text)) {
    bytes += text.size();
    ahead_.push_back({text, lines_.line_number()});
  }
}

bool CsvReader::next_line(Line& line) {
  if (ahead_.empty()) {
    const bool more = lines_.next(line.text);
    line.number = lines_.line_number();
    return more;
  }
  line = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

std::vector<CsvRecord> CsvReader::preview() {
  look_ahead(preview_lines);
  std::vector<CsvRecord> records(ahead_.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    split(ahead_[i].text, delimiter_, records[i].cells);
    records[i].line = ahead_[i].number;
  }
  return records;
}

bool CsvReader::next(CsvRecord& record) {
  constexpr std::size_t max_lines_in_a_cell = 1000;
  while (next_line(current_)) {
    record.line = current_.number;
    for (Line more; !split(current_.text, delimiter_, record.cells);) {
      if (!next_line(more) || more.number - record.line > max_lines_in_a_cell ||
          current_.text.size() > LineReader::max_line_bytes) {
        refuse(fmt::format("{}:{}", lines_.origin(), record.line),
               "a quote opens here and never closes. Close it, or remove it.");
      }
      current_.text += '\n' + more.text;
    }
    if (!is_blank(record.cells)) return true;
  }
  return false;
}

}  // namespace bucklemap::detail
