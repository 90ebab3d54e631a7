#pragma once

#include <array>

#include <bucklemap/detail/channel/channel_parameters.hpp>

#include "kernels/grid_axis.hpp"
#include "kernels/stored.hpp"

namespace bucklemap::detail {

/// All the way from a tile's place in a file to its stored bytes, by the classical method. With it
/// a GPU needs next to nothing from the host.
struct ChannelSweep {
  struct Parameter {
    GridAxis axis;
    /// If so, its values are one for each row instead.
    bool is_by_row = false;
  };
  struct Packed {
    ChannelOutput output;
    Storage storage = Storage::float64;
    std::byte* target = nullptr;
  };
  static constexpr std::size_t most_outputs = 24;

  ClassicalKernel kernel;
  ChannelParameters channel;
  std::array<Parameter, ChannelParameters::most> parameters{};
  std::size_t parameter_count = 0;
  FileOrder order{};
  /// The first row's place in the file.
  std::uint64_t first = 0;
  std::array<Packed, most_outputs> outputs{};
  std::size_t output_count = 0;

  /// One row's parameters.
  struct Point {
    const ChannelSweep& sweep;
    std::size_t row;
    std::uint64_t number = sweep.order.point_at(sweep.first + row);

    BUCKLEMAP_INLINE double operator[](std::size_t parameter) const {
      const auto& [axis, is_by_row] = sweep.parameters[parameter];
      return axis.values[is_by_row ? row : axis.index_at(number)];
    }
  };

  /// Writes one row of the kernel's `inputs`, which has columns `stride` apart.
  BUCKLEMAP_INLINE void lay_out(std::size_t row, double* inputs, std::size_t stride) const {
    const Point point{*this, row};
    const Channel<double> ratios = channel.channel_at(point);
    inputs[ClassicalKernel::alpha * stride + row] = ratios.alpha;
    inputs[ClassicalKernel::eta * stride + row] = ratios.eta;
    inputs[ClassicalKernel::gamma * stride + row] = ratios.gamma;
    inputs[ClassicalKernel::tau * stride + row] = ratios.tau;
    inputs[ClassicalKernel::nu * stride + row] = ratios.nu;
    inputs[ClassicalKernel::m * stride + row] = point[channel.m];
    inputs[ClassicalKernel::known_m * stride + row] = 0;
  }

  /// Stores one row of every output, from the kernel's `results`.
  BUCKLEMAP_INLINE void pack(std::size_t row, const double* results, std::size_t stride) const {
    const Point point{*this, row};
    const auto solved = [&](int column) { return results[column * stride + row]; };
    for (std::size_t i = 0; i < output_count; ++i) {
      const double value = channel.output(outputs[i].output, point, solved);
      with_type(outputs[i].storage, outputs[i].target, [&](auto* stored) {
        stored[row] = stored_as<std::remove_pointer_t<decltype(stored)>>(value);
      });
    }
  }
};

}  // namespace bucklemap::detail
