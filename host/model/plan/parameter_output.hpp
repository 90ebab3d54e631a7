#pragma once

#include <bucklemap/solver.hpp>

#include "host/config/parameters.hpp"

namespace bucklemap::detail {

/// A swept parameter as a column of results, which holds `parameter.stored(value)`.
inline Output parameter_output(const Parameter& parameter) {
  return {parameter.name, parameter.meaning,
          parameter.domain.is_whole() ? Output::Type::whole : Output::Type::real, parameter.names(),
          parameter.unit};
}

}  // namespace bucklemap::detail
