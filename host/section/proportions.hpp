#pragma once

#include <bucklemap/detail/channel/channel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

#include "host/config/parameters.hpp"

namespace bucklemap::detail {

std::size_t add_poisson_ratio(Parameters& parameters);
std::size_t add_half_waves(Parameters& parameters);

/// A size that the user gives either as a ratio or as a real dimension.
struct Measure {
  std::size_t parameter = 0;
  bool is_dimension = false;

  /// A dimension can be used only beside `web`.
  static Measure add(Parameters& parameters, const Key& ratio, const Interval& range,
                     const Key& dimension, std::optional<double> fallback = {});

  /// As a ratio to `unit`.
  template <class Point, class Number>
  Number over(const Point& point, const Number& unit) const {
    return is_dimension ? point[parameter] / unit : point[parameter];
  }
};

/// The thicknesses of a section with a web and flanges, by γ and τ or by real dimensions.
struct Thicknesses {
  Measure flange;
  Measure web;

  explicit Thicknesses(Parameters& parameters);

  template <class Point, class Number>
  Number gamma(const Point& point, const Number& web_width) const {
    return web.is_dimension ? web_width / point[web.parameter] : point[web.parameter];
  }

  template <class Point, class Number>
  Number tau(const Point& point, const Number& web_width) const {
    if (!flange.is_dimension) return point[flange.parameter];
    return point[flange.parameter] /
           (web.is_dimension ? point[web.parameter] : web_width / point[web.parameter]);
  }
};

/// σe / E: the stress at k = 1 over Young's modulus.
template <class Number>
Number unit_strain(const Number& gamma, const Number& nu) {
  return pi_squared / (12.0 * (1.0 - nu * nu) * gamma * gamma);
}

/// The fault of a ratio, worked out from other parameters, that lies outside `range`.
std::optional<Fault> ratio_fault(std::size_t parameter, std::string_view name, double value,
                                 const Interval& range);

}  // namespace bucklemap::detail
