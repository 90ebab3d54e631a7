#include "host/config/toml/config_file.hpp"

#include <algorithm>

#include "host/config/toml/value.hpp"
#include "host/text/decoder.hpp"
#include "host/text/greek.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::array typography{Spelling{"“", "\""},
                                Spelling{"”", "\""},
                                Spelling{"„", "\""},
                                Spelling{"‘", "'"},
                                Spelling{"’", "'"},
                                Spelling{"−", "-"},
                                Spelling{"\xC2\xA0", " "},
                                Spelling{"\xE2\x80\xAF", " "},
                                Spelling{"\xE3\x80\x80", " "},
                                Spelling{"\xE2\x80\x8B", ""}};

/// No key or word of a config has a #, so whatever follows one is a comment.
std::string in_plain_type(std::string_view line) {
  std::string plain;
  const auto replaces = [&](const Spelling& spelling) {
    if (!line.starts_with(spelling.first)) return false;
    plain += spelling.second;
    line.remove_prefix(spelling.first.size());
    return true;
  };
  while (!line.empty() && line.front() != '#') {
    if (std::ranges::any_of(typography, replaces) || std::ranges::any_of(greek_keys, replaces))
      continue;
    plain += line.front();
    line.remove_prefix(1);
  }
  return plain.append(line);
}

}  // namespace

Config read_config(std::istream& stream, const std::string& origin) {
  LineReader reader(stream, origin);
  Config config{"", origin};
  // Reading stops just past the limit, which the parser then reports.
  for (std::string line; config.text.size() <= max_config_bytes && reader.next(line);) {
    const std::string& ending = reader.ending();
    config.text += in_plain_type(line) + (ending == "\r\n" || ending.empty() ? ending : "\n");
  }
  return config;
}

}  // namespace bucklemap::detail
