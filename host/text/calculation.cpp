#include "host/text/calculation.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {

std::string Calculation::as_text() const {
  std::vector<std::vector<std::string>> rows;
  for (const Part& part : parts) {
    for (const Line& line : part.lines)
      rows.push_back({line.symbol, line.value, line.text, line.clause});
  }
  const std::vector<std::string> aligned = in_columns(rows);
  auto next = aligned.begin();
  std::string text = title + "\n";
  for (const Part& part : parts) {
    text += "\n" + part.heading + "\n";
    for (std::size_t i = 0; i < part.lines.size(); ++i) text += "  " + *next++ + "\n";
  }
  text += "\n";
  for (const std::vector<std::string>& lines : {conclusions, notes, {caution}}) {
    for (const std::string& line : lines) text += line + "\n";
  }
  return text;
}

}  // namespace bucklemap::detail
