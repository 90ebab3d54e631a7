#pragma once

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// The least gap between the mid-lines of two parts of a section, in thicknesses, up to 2. Under 1
/// their steel overlaps. Parts within two thicknesses of each other along the walls make one
/// corner, and do not count.
double clearance_of(const Section<double>& section);

}  // namespace bucklemap::detail
