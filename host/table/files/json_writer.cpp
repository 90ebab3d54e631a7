#include "host/table/files/json_writer.hpp"

#include <cmath>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

std::string json_member(const std::string& name, double number, const std::string& word) {
  const std::string plain = std::isfinite(number) ? fmt::format("{}", number) : "null";
  const bool is_bare = word == "true" || word == "false";
  return fmt::format("\"{}\": {}", name, word.empty() ? plain : is_bare ? word : '"' + word + '"');
}

std::string as_json(const ResultTable& table) {
  std::vector<std::string> objects;
  for (std::size_t row = 0; row < table.values.front().size(); ++row) {
    std::vector<std::string> members;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      const Output& column = table.columns[i];
      const double value = table.values[i][row];
      members.push_back(json_member(
          column.name, value,
          column.words.empty() ? "" : column.words.at(static_cast<std::size_t>(value))));
    }
    objects.push_back(fmt::format("{{{}}}", fmt::join(members, ", ")));
  }
  return fmt::format("[{}]\n", fmt::join(objects, ",\n "));
}

}  // namespace bucklemap::detail
