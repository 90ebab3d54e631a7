#pragma once

#include <stdexcept>
#include <string>

namespace bucklemap::detail {

/// What a function needs of its caller, where a breach is a fault of the program and never of the
/// user's input. These cost little, so every build checks them.
inline void precondition(bool holds, const char* need) {
  if (holds) return;
  throw std::logic_error(std::string("an internal check failed. Please report it: ") + need);
}

}  // namespace bucklemap::detail
