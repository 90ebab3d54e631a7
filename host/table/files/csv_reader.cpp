#include "host/table/files/csv_reader.hpp"

#include <algorithm>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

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

}  // namespace

CsvReader::CsvReader(LineReader& lines, const KnowsName& knows, std::string_view delimiters)
    : lines_(lines) {
  std::size_t bytes = 0;
  for (std::string text; ahead_.size() < header_search_rows && bytes < LineReader::max_line_bytes &&
                         lines_.next(text);) {
    bytes += text.size();
    ahead_.push_back({text, lines_.line_number()});
  }
  std::ptrdiff_t most = 0;
  Record header;
  for (const char delimiter : delimiters) {
    const std::vector<Record> records = split_ahead(delimiter);
    for (auto record = records.begin(); record != records.end(); ++record) {
      const std::ptrdiff_t known = std::ranges::count_if(record->cells, knows);
      if (known < most || (known == most && record->line >= header.line)) continue;
      most = known;
      header = *record;
      delimiter_ = delimiter;
      title_.assign(std::make_reverse_iterator(record), records.rend());
    }
  }
  // A lone column has no delimiter, so a comma in it is a decimal comma.
  if (header.cells.size() == 1) delimiter_ = ';';
  std::erase_if(title_, std::mem_fn(&Record::is_blank));
  std::erase_if(ahead_, [&header](const Line& line) { return line.number < header.line; });
}

std::vector<Record> CsvReader::split_ahead(char delimiter) const {
  constexpr std::size_t max_lines_in_a_header = 30;
  std::vector<Record> records;
  for (std::size_t first = 0; first < ahead_.size(); ++first) {
    Record& record = records.emplace_back(Record{{}, ahead_[first].number});
    const std::size_t end = std::min(ahead_.size(), first + max_lines_in_a_header);
    std::string text = ahead_[first].text;
    std::size_t last = first;
    while (!split(text, delimiter, record.cells) && ++last < end) text += '\n' + ahead_[last].text;
    if (last == end) split(ahead_[first].text, delimiter, record.cells);
    if (last < end) first = last;
  }
  return records;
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

bool CsvReader::next(Record& record) {
  constexpr std::size_t max_lines_in_a_cell = 1000;
  if (!title_.empty()) {
    record = std::move(title_.back());
    title_.pop_back();
    return true;
  }
  record.forms.clear();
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
    if (!record.is_blank()) return true;
  }
  return false;
}

}  // namespace bucklemap::detail
