#pragma once

#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// Overall buckling of a section that is known only by its properties, as from a catalogue.
std::unique_ptr<Model> make_tabulated_model(Parameters& parameters, const Analysis& analysis);

std::vector<Key> tabulated_keys();

}  // namespace bucklemap::detail
