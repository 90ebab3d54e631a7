#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace bucklemap::detail {

using Spelling = std::pair<std::string_view, std::string_view>;

/// The letters that may stand for keys, in both cases.
inline constexpr std::array greek_keys{
    Spelling{"α", "alpha"}, Spelling{"η", "eta"},   Spelling{"γ", "gamma"}, Spelling{"τ", "tau"},
    Spelling{"ν", "nu"},    Spelling{"Α", "alpha"}, Spelling{"Η", "eta"},   Spelling{"Γ", "gamma"},
    Spelling{"Τ", "tau"},   Spelling{"Ν", "nu"}};

}  // namespace bucklemap::detail
