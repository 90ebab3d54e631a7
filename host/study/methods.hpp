#pragma once

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

const std::vector<Method>& methods();
/// The one that is meant where `method` is not given. Only the classical method has `models`.
const Method& default_method(bool has_models);
/// Returns the keys of every method, and of the run itself.
const std::vector<Key>& known_keys();

}  // namespace bucklemap::detail
