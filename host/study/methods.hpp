#pragma once

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// The first is the default.
const std::vector<Method>& methods();
/// Of every method, and of the run itself.
const std::vector<Key>& known_keys();

}  // namespace bucklemap::detail
