#pragma once

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// The exact method's model for a config whose `ends` are not pinned.
std::unique_ptr<Model> make_fixed_ends_model(Parameters& parameters, const Analysis& analysis);

}  // namespace bucklemap::detail
