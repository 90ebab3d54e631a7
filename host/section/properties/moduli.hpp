#pragma once

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// Moment over the stress at the outer fibre that yields first. `gradient` is that of the stress
/// under a unit moment.
double elastic_modulus(const Section<double>& section, const Vector2<double>& centroid,
                       const Vector2<double>& gradient);

/// Fully plastic moment over yield stress, for bending towards `side`. Unless the member is
/// `restrained`, the neutral axis turns until there is no moment about the other axis.
double plastic_modulus(const Section<double>& section, const Vector2<double>& side,
                       bool restrained);

}  // namespace bucklemap::detail
