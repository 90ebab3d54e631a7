#pragma once

#include "host/ritz/section/panels.hpp"

namespace bucklemap::detail {

/// Gives the panels the flow of a shear force along `axis`, through the shear centre: theory
/// (12.1). Its peak stress is 1. Returns the force, which is infinite if no wall can carry it. With
/// `restrained`, the product of inertia is left out.
double add_shear_flow(Panels& section, const Vector2<double>& axis, bool restrained);

}  // namespace bucklemap::detail
