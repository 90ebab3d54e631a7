#include "host/table/column_names.hpp"

#include "host/model/model.hpp"
#include "host/text/decoder.hpp"
#include "host/text/greek.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// Lower case, with nothing between words.
std::string folded(std::string_view name) {
  std::string letters;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name.substr(i).starts_with("\xC2\xA0")) {
      ++i;
    } else if (std::string_view(" _-#*:\n").find(name[i]) == std::string_view::npos) {
      letters += name[i];
    }
  }
  return lower_case(letters);
}

}  // namespace

ColumnName read_column_name(std::string_view header) {
  header = trimmed(header);
  ColumnName column;
  if (const std::size_t open = header.find_first_of("([");
      open != std::string_view::npos && (header.ends_with(')') || header.ends_with(']'))) {
    column.unit = folded(header.substr(open + 1, header.size() - open - 2));
    header = trimmed(header.substr(0, open));
  }
  for (const auto& [letter, name] : greek_keys) {
    if (header == letter) header = name;
  }
  if (is_numbered(header)) column.key = header;
  const std::string name = folded(header);
  for (const Key& key : known_keys()) {
    if (key.kind != Key::Kind::option && folded(key.name) == name) column.key = key.name;
  }
  return column;
}

}  // namespace bucklemap::detail
