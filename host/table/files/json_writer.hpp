#pragma once

#include <string>

#include <bucklemap/solver.hpp>

namespace bucklemap::detail {

/// Writes a table as an array, with an object for each row.
std::string as_json(const ResultTable& table);

/// Writes a table's first row as one object.
std::string as_json_object(const ResultTable& table);

}  // namespace bucklemap::detail
