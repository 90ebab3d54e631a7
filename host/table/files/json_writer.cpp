#include "host/table/files/json_writer.hpp"

#include <nlohmann/json.hpp>

namespace bucklemap::detail {
namespace {

using Json = nlohmann::ordered_json;

Json value_of(const Output& column, double number) {
  if (column.words.empty()) {
    const bool is_whole = std::abs(number) < 1e15 && number == std::floor(number);
    return is_whole ? Json(static_cast<std::int64_t>(number)) : Json(number);
  }
  const std::string& word = column.words.at(static_cast<std::size_t>(number));
  return word == "true" || word == "false" ? Json(word == "true") : Json(word);
}

Json object_of(const ResultTable& table, std::size_t row) {
  Json object;
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    object[table.columns[i].name] = value_of(table.columns[i], table.values[i][row]);
  return object;
}

}  // namespace

std::string as_json(const ResultTable& table) {
  Json objects = Json::array();
  for (std::size_t row = 0; row < table.values.front().size(); ++row)
    objects.push_back(object_of(table, row));
  return objects.dump() + '\n';
}

std::string as_json_object(const ResultTable& table) { return object_of(table, 0).dump() + '\n'; }

}  // namespace bucklemap::detail
