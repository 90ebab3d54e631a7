#pragma once

#include <istream>

#include <bucklemap/config.hpp>

namespace bucklemap::detail {

/// Decodes a config, and undoes what word processors and web pages do to one: curly quotes,
/// no-break spaces, minus signs, and Greek letters for keys. Valid TOML in UTF-8 is left as it is.
Config read_config(std::istream& stream, const std::string& origin);

}  // namespace bucklemap::detail
