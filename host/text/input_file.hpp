#pragma once

#include <filesystem>
#include <fstream>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

inline std::ifstream open_input(const std::filesystem::path& path) {
  std::error_code ignored;
  std::ifstream stream(path, std::ios::binary);
  if (!stream || std::filesystem::is_directory(path, ignored)) {
    refuse(path.string(), "there is no readable file of this name. Check the path.");
  }
  return stream;
}

}  // namespace bucklemap::detail
