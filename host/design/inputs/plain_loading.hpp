#pragma once

#include "host/section/member/loading.hpp"

namespace bucklemap::detail {

/// The thrust or the moment about x or y that nodal stresses amount to, if they are one of those.
/// Only a thrust is recognised on a section whose nodes may move.
std::optional<Loading> plain_loading(const Loading& nodal, const Geometry& geometry);

}  // namespace bucklemap::detail
