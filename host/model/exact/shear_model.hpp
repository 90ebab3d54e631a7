#pragma once

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// The exact method's model for a config with `shear`.
std::unique_ptr<Model> make_shear_model(Parameters& parameters);

}  // namespace bucklemap::detail
