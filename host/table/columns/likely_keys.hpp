#pragma once

#include <span>

#include "host/config/key.hpp"
#include "host/table/columns/column_names.hpp"

namespace bucklemap::detail {

/// Whether a cell starts with a number that is not 0.
bool holds_amount(std::string_view cell);

/// The one of `keys` that a column which is not read was most likely meant for, or nothing. `cells`
/// are its first few that are not empty.
std::string likely_key(const ColumnName& column, std::span<const std::string> cells,
                       std::span<const Key> keys, bool is_design);

}  // namespace bucklemap::detail
