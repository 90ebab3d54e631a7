#pragma once

#include <cstdint>

namespace bucklemap::detail {

/// The end at z = 0 is fixed, unless both are pinned.
enum class Ends : std::uint8_t { pinned, fixed, fixed_pinned, fixed_guided, fixed_free };

}  // namespace bucklemap::detail
