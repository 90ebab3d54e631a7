#pragma once

#include <bucklemap/config.hpp>

namespace bucklemap::detail {

/// The exact method for the whole section of a design config, with its load and supports. It has no
/// length, no holes and no yield stress.
Config section_config(const Config& design);

}  // namespace bucklemap::detail
