#pragma once

#include <string>
#include <string_view>

namespace bucklemap::detail {

struct ColumnName {
  /// The config key that the header names, or empty.
  std::string key;
  /// What it has in brackets, such as "mm".
  std::string unit;
};

/// Allows any letter case, spaces or hyphens for underscores, Greek letters and a unit.
ColumnName read_column_name(std::string_view header);

}  // namespace bucklemap::detail
