#pragma once

#include <bucklemap/detail/channel/channel.hpp>

#include "host/model/model.hpp"

namespace bucklemap::detail {

using Column = std::optional<std::size_t>;

/// One point's parameters, read from a tile in place.
struct Row {
  const Columns& columns;
  std::size_t row;

  double operator[](std::size_t column) const { return columns[column][row]; }
};

Column add_if_given(Parameters& parameters, const Key& key, const Domain& domain);
std::size_t add_poisson_ratio(Parameters& parameters);
std::size_t add_half_waves(Parameters& parameters);

/// With `gradients = true`: the parameters that vary or, at a single point, all; whole numbers
/// aside. Call it once they are all added.
std::vector<std::size_t> gradient_parameters(Parameters& parameters);

inline OutputColumn slope_output(const std::string& of, const Parameter& by, std::size_t column) {
  return real_output("d" + of + "_d" + by.name, "derivative of " + of + " by " + by.name, column);
}

/// Copies one row of a tile, with a slope of 1 in the parameter `varied`.
template <class Number>
void read_point(const Columns& parameters, std::size_t row, std::vector<Number>& point,
                std::size_t varied = 0) {
  point.resize(parameters.count());
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = parameters[i][row];
  if constexpr (!std::is_same_v<Number, double>) point[varied].slopes[0] = 1;
}

/// A size that the user gives either as a ratio or as a real dimension.
struct Measure {
  std::size_t column = 0;
  bool is_dimension = false;

  /// A dimension can be used only beside `web`.
  static Measure add(Parameters& parameters, const Key& ratio, const Interval& range,
                     const Key& dimension, std::optional<double> fallback = {});

  /// As a ratio to `unit`.
  template <class Point, class Number>
  Number over(const Point& point, const Number& unit) const {
    return is_dimension ? point[column] / unit : point[column];
  }
};

/// The thicknesses of a section with a web and flanges, by γ and τ or by real dimensions.
struct Thicknesses {
  Measure flange;
  Measure web;

  explicit Thicknesses(Parameters& parameters);

  template <class Point, class Number>
  Number gamma(const Point& point, const Number& web_width) const {
    return web.is_dimension ? web_width / point[web.column] : point[web.column];
  }

  template <class Point, class Number>
  Number tau(const Point& point, const Number& web_width) const {
    if (!flange.is_dimension) return point[flange.column];
    return point[flange.column] /
           (web.is_dimension ? point[web.column] : web_width / point[web.column]);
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
