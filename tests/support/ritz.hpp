#pragma once

// An independent solver: Legendre polynomials across each plate, the energy integrated exactly, and
// Eigen's symmetric eigensolver. It uses no symmetry, no transfer matrix and no root finder.

#include <bucklemap/detail/channel/channel.hpp>

namespace bucklemap::detail {

double ritz_flange_web(const Channel<double>& channel, double half_waves);
double ritz_web(const Channel<double>& channel, double half_waves);

}  // namespace bucklemap::detail
