#pragma once

#include "host/design/brief.hpp"

namespace bucklemap::detail {

/// The route over a member with all of its supports. Those of the fibre at (hx, hy) act at the
/// nearest point of a wall, so it may differ from one section to the next.
Route route_with_fibre(const Brief& brief, const Member& member, std::span<const double> point,
                       const LoadedSection<double>& loaded);

}  // namespace bucklemap::detail
