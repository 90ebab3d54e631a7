// Where S100 departs from the theory of overall buckling.
#pragma once

#include "host/section/member/rigid_member.hpp"

namespace bucklemap::detail {

/// What S100-24 multiplies the coupling of flexure and twist by.
Vector2<double> coupling_2024(const RigidMember& rigid);

/// What brings a Z that is bent towards `side` down to the standard's formula. It is 1 for a
/// channel.
double zed_factor(const RigidMember& rigid, const Vector2<double>& side);

}  // namespace bucklemap::detail
