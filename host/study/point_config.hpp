#pragma once

#include "host/study/study.hpp"

namespace bucklemap::detail {

/// The overrides that hold a study at one point. Its formulas follow from them.
std::vector<Config::Override> overrides_at(const Study& study, std::span<const double> point);

/// With each list and each range held at its middle.
Config at_middle(const Config& config);

/// The text of a config of one point, with plain numbers in place of its formulas. It leaves out
/// the variables, the requirements, and all that is for sweeps or for the search.
std::string plain_config(const Config& of_one_point);

}  // namespace bucklemap::detail
