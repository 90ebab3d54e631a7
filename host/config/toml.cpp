// The only file that knows toml++.

#include <toml++/toml.h>

#include <algorithm>
#include <charconv>
#include <functional>

#include "host/config/messages.hpp"
#include "host/config/value.hpp"

namespace bucklemap::detail {
namespace {

using PlaceOf = std::function<std::string(const toml::source_region&)>;

Value from_toml(const toml::node& node, const std::string& name, const PlaceOf& place_of) {
  Value value{Value::Kind::text, name, place_of(node.source())};
  if (const toml::table* table = node.as_table()) {
    value.kind = Value::Kind::table;
    for (const auto& [key, entry] : *table) {
      value.items.push_back(from_toml(entry, std::string(key.str()), place_of));
    }
  } else if (const toml::array* array = node.as_array()) {
    value.kind = Value::Kind::list;
    for (const toml::node& item : *array) value.items.push_back(from_toml(item, name, place_of));
  } else if (node.is_number()) {
    value.kind = Value::Kind::number;
    value.number =
        node.is_integer() ? static_cast<double>(node.value_or(std::int64_t{})) : node.value_or(0.0);
  } else if (node.is_boolean()) {
    value.kind = Value::Kind::boolean;
    value.number = node.value_or(false) ? 1 : 0;
  } else {
    value.text = node.value_or<std::string>("a date");
  }
  return value;
}

Value from_words(const std::string& name, const std::string& text, const std::string& place) {
  Value value{Value::Kind::text, name, place, 0, text};
  // Takes ".5" and "5.", which TOML does not.
  const char* const end = text.data() + text.size();
  if (const auto read = std::from_chars(text.data(), end, value.number);
      read.ec == std::errc{} && read.ptr == end) {
    value.kind = Value::Kind::number;
  } else if (const std::size_t comma = text.find(',');
             comma != std::string::npos && std::isalpha(static_cast<unsigned char>(text[0])) != 0) {
    const Value rest = from_words(name, text.substr(comma + 1), place);
    value.kind = Value::Kind::list;
    value.items = rest.kind == Value::Kind::list ? rest.items : std::vector{rest};
    value.items.insert(value.items.begin(), from_words(name, text.substr(0, comma), place));
  }
  return value;
}

}  // namespace

Value parse_document(std::string_view text, const std::string& origin) {
  if (text.size() > max_config_bytes) {
    refuse(origin, "a config may hold {}, and this is larger. Write long lists as ranges.",
           byte_size(max_config_bytes));
  }
  const PlaceOf place_of = [&origin](const toml::source_region& source) {
    return fmt::format("{}:{}", origin, source.begin.line);
  };
  try {
    return from_toml(toml::parse(text), "the config", place_of);
  } catch (const toml::parse_error& error) {
    refuse(place_of(error.source()),
           "this is not valid TOML at column {} ({}). Write key = value, with words in quotes and "
           "a point in decimals.",
           error.source().begin.column, error.description());
  }
}

Value parse_value(const std::string& name, const std::string& text, const std::string& place) {
  try {
    const toml::table table = toml::parse("value = " + text);
    return from_toml(*table.get("value"), name, [&place](const auto&) { return place; });
  } catch (const toml::parse_error&) {
    return from_words(name, text, place);
  }
}

}  // namespace bucklemap::detail
