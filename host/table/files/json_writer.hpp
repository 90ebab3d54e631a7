#pragma once

#include <string>

#include <bucklemap/solver.hpp>

namespace bucklemap::detail {

/// `"name": value`. The word, which is one of the program's own, stands for the number if there is
/// one.
std::string json_member(const std::string& name, double number, const std::string& word);

/// An array, with an object for each row.
std::string as_json(const ResultTable& table);

}  // namespace bucklemap::detail
