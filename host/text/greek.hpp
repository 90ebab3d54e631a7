#pragma once

#include <array>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

/// The letters that may stand for keys, in both cases.
inline constexpr std::array greek_keys{
    Spelling{"α", "alpha"}, Spelling{"η", "eta"},   Spelling{"γ", "gamma"}, Spelling{"τ", "tau"},
    Spelling{"ν", "nu"},    Spelling{"Α", "alpha"}, Spelling{"Η", "eta"},   Spelling{"Γ", "gamma"},
    Spelling{"Τ", "tau"},   Spelling{"Ν", "nu"}};

}  // namespace bucklemap::detail
