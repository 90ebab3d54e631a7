#pragma once

#include "host/design/elastic/section/elements.hpp"

namespace bucklemap::detail {

/// The narrower flat of each lip or fold that is under two thicknesses deep.
/// That is too little to stiffen a wall, but enough to change the name of its buckle.
FlatSet shallow_folds(const std::vector<Element>& elements, const Flats& flats);

}  // namespace bucklemap::detail
