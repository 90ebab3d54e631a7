#include <bucklemap/config.hpp>

#include "host/config/toml/config_file.hpp"
#include "host/study/methods.hpp"
#include "host/text/input_file.hpp"

namespace bucklemap {

Config Config::from_file(const std::filesystem::path& path) {
  std::ifstream stream = detail::open_input(path);
  return detail::read_config(stream, path.string());
}

bool Config::is_parameter(std::string_view key) {
  if (detail::is_numbered(key)) return true;
  const auto known = std::ranges::find(detail::known_keys(), key, &detail::Key::name);
  return known != detail::known_keys().end() && known->is_parameter();
}

}  // namespace bucklemap
