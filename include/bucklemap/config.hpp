#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <bucklemap/error.hpp>

namespace bucklemap {

/// What to compute, in the TOML of docs/configs.md. It is checked when it is used.
struct Config {
  /// One key given apart from the text, which it overrides.
  struct Override {
    /// Without its table, such as "gamma".
    std::string key;
    /// A TOML value; a word needs no quotes.
    std::string value;
    /// How messages name it, such as "--gamma".
    std::string place;
  };

  std::string text;
  /// How messages name the text.
  std::string origin = "config";
  std::vector<Override> overrides = {};

  BUCKLEMAP_API static Config from_file(const std::filesystem::path& path);

  /// Whether this key is a number that can vary from point to point.
  BUCKLEMAP_API static bool is_parameter(std::string_view key);
};

}  // namespace bucklemap
