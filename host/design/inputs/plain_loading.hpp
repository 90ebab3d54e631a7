#pragma once

#include "host/section/member/loading.hpp"

namespace bucklemap::detail {

/// The thrust or the moment about x or y that nodal stresses amount to, if they are one of those.
/// A named shape's nodes may move, so only a thrust is recognised on one.
std::optional<Loading> plain_loading(const Loading& nodal, const Geometry& geometry);

}  // namespace bucklemap::detail
