#pragma once

#include <cstdint>
#include <optional>

#include <bucklemap/detail/channel/classical.hpp>
#include <bucklemap/detail/channel/measures.hpp>

namespace bucklemap::detail {

/// One output of the classical method.
struct ChannelOutput {
  enum class Kind : std::uint8_t { of_kernel, stress, load, slope };

  Kind kind = Kind::of_kernel;
  /// The kernel's column, or the parameter that a slope is by.
  std::size_t index = 0;
};

/// From a user's parameters to the classical kernel's ratios, and from its results to the outputs.
struct ChannelParameters {
  static constexpr std::size_t most = 8;

  std::optional<std::size_t> modulus;
  std::size_t nu;
  std::optional<std::size_t> web;
  Thicknesses thicknesses;
  std::size_t m;
  Measure length, flange;

  template <class Point, class Number = std::remove_cvref_t<decltype(std::declval<Point>()[0])>>
  BUCKLEMAP_INLINE Channel<Number> channel_at(const Point& point) const {
    const Number width = web ? point[*web] : Number(1.0);
    return {length.over(point, width), flange.over(point, width), thicknesses.gamma(point, width),
            thicknesses.tau(point, width), point[nu]};
  }

  /// `solved(column)` is one of the kernel's results at this point.
  template <class Point, class Solved>
  BUCKLEMAP_INLINE double output(const ChannelOutput& wanted, const Point& point,
                                 const Solved& solved) const {
    using Kind = ChannelOutput::Kind;
    if (wanted.kind == Kind::of_kernel) return solved(static_cast<int>(wanted.index));
    if (wanted.kind == Kind::slope) return number_or_nan(true, slope(wanted.index, point, solved));
    const Channel<double> channel = channel_at(point);
    const double stress =
        solved(ClassicalKernel::k) * point[*modulus] * unit_strain(channel.gamma, channel.nu);
    if (wanted.kind == Kind::stress) return number_or_nan(true, stress);
    const double web_area = square(point[*web]) / channel.gamma;
    return number_or_nan(true, stress * web_area * (1 + 2 * channel.tau * channel.eta));
  }

 private:
  /// A point in which one parameter has a slope of 1.
  template <class Point>
  struct Varied {
    const Point& values;
    std::size_t varied;

    BUCKLEMAP_INLINE Dual<double> operator[](std::size_t parameter) const {
      return Dual<double>::variable(values[parameter], parameter == varied ? 0 : -1);
    }
  };

  /// From the kernel's derivatives by the five ratios to that by a parameter, which may be a
  /// dimension.
  template <class Point, class Solved>
  BUCKLEMAP_INLINE double slope(std::size_t by, const Point& point, const Solved& solved) const {
    const Channel<Dual<double>> ratios = channel_at(Varied<Point>{point, by});
    const auto through = [&](const Dual<double>& ratio, int input) BUCKLEMAP_LAMBDA {
      return ratio.slopes[0] * solved(ClassicalKernel::slope(input));
    };
    return through(ratios.alpha, ClassicalKernel::alpha) +
           through(ratios.eta, ClassicalKernel::eta) +
           through(ratios.gamma, ClassicalKernel::gamma) +
           through(ratios.tau, ClassicalKernel::tau) + through(ratios.nu, ClassicalKernel::nu);
  }
};

}  // namespace bucklemap::detail
