#include <bucklemap/config.hpp>

#include "host/model/model.hpp"
#include "host/text/decoder.hpp"
#include "host/text/input_file.hpp"

namespace bucklemap {

Config Config::from_file(const std::filesystem::path& path) {
  std::ifstream stream = detail::open_input(path);
  detail::LineReader reader(stream, path.string());
  Config config{.text = {}, .origin = path.string()};
  // Reading stops just past the limit, which the parser then reports.
  for (std::string line; config.text.size() <= detail::max_config_bytes && reader.next(line);) {
    config.text +=
        line + (reader.ending() == "\r\n" || reader.ending().empty() ? reader.ending() : "\n");
  }
  return config;
}

bool Config::is_parameter(std::string_view key) {
  if (detail::is_numbered(key)) return true;
  const auto known = std::ranges::find(detail::known_keys(), key, &detail::Key::name);
  return known != detail::known_keys().end() && known->kind != detail::Key::Kind::option;
}

}  // namespace bucklemap
