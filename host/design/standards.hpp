#pragma once

#include "host/design/strength/standard.hpp"

namespace bucklemap::detail {

/// The first is the default.
std::vector<const Standard*> standards();

/// The one that the key `standard` names, or the default.
const Standard& read_standard(Settings& settings);

}  // namespace bucklemap::detail
