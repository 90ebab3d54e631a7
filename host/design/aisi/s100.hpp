#pragma once

#include "host/design/strength/standard.hpp"

namespace bucklemap::detail {

/// The editions of AISI S100. The second is for columns alone.
const Standard& aisi_s100_16();
const Standard& aisi_s100_24();

}  // namespace bucklemap::detail
