#pragma once

#include "host/design/strength/standard.hpp"

namespace bucklemap::detail {

/// The one that the key `standard` names, or the default.
const Standard& read_standard(Settings& settings);

}  // namespace bucklemap::detail
