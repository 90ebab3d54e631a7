#pragma once

// A `Point` here gives the value of each of a user's parameters, by its number.

#include <cstddef>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// A size that the user gives either as a ratio or as a real dimension.
struct Measure {
  std::size_t parameter = 0;
  bool is_dimension = false;

  /// As a ratio to `unit`.
  template <class Point, class Number>
  BUCKLEMAP_INLINE Number over(const Point& point, const Number& unit) const {
    return is_dimension ? point[parameter] / unit : point[parameter];
  }
};

/// The thicknesses of a section with a web and flanges, by γ and τ or by real dimensions.
struct Thicknesses {
  Measure flange;
  Measure web;

  template <class Point, class Number>
  BUCKLEMAP_INLINE Number gamma(const Point& point, const Number& web_width) const {
    return web.is_dimension ? web_width / point[web.parameter] : point[web.parameter];
  }

  template <class Point, class Number>
  BUCKLEMAP_INLINE Number tau(const Point& point, const Number& web_width) const {
    if (!flange.is_dimension) return point[flange.parameter];
    return point[flange.parameter] /
           (web.is_dimension ? point[web.parameter] : web_width / point[web.parameter]);
  }
};

/// σe / E: the stress at k = 1 over Young's modulus.
template <class Number>
BUCKLEMAP_INLINE Number unit_strain(const Number& gamma, const Number& nu) {
  return pi_squared / (12.0 * (1.0 - nu * nu) * gamma * gamma);
}

}  // namespace bucklemap::detail
