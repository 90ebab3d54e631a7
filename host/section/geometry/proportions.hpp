#pragma once

#include <bucklemap/detail/channel/channel.hpp>
#include <bucklemap/detail/channel/measures.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

#include "host/config/parameters.hpp"

namespace bucklemap::detail {

std::size_t add_poisson_ratio(Parameters& parameters);
std::size_t add_half_waves(Parameters& parameters);

/// A dimension can be used only beside `web`.
Measure add_measure(Parameters& parameters, const Key& ratio, const Interval& range,
                    const Key& dimension, std::optional<double> fallback = {});
Thicknesses add_thicknesses(Parameters& parameters);

/// The fault of a ratio, worked out from other parameters, that lies outside `range`.
std::optional<Fault> ratio_fault(std::size_t parameter, std::string_view name, double value,
                                 const Interval& range);

}  // namespace bucklemap::detail
