#pragma once

#include <optional>
#include <string>

#include "host/file/result_reader.hpp"

namespace bucklemap::detail {

/// What an earlier version may have got wrong in this file, if its results have since been
/// corrected. Old and new ones must not then be mixed.
std::optional<std::string> correction_of(const ResultReader& reader);

/// The same with its remedy, or a lesser fault that still lets the file resume.
std::optional<std::string> known_fault(const ResultReader& reader);

}  // namespace bucklemap::detail
