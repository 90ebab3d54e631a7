#pragma once

#include <cuda_runtime_api.h>

#include "kernels/line_points.hpp"

namespace bucklemap::detail {

/// What some intervals leave to the next round.
struct Yield {
  /// These count all of the points, and the new ones alone.
  std::uint32_t points, fresh;
  std::uint32_t crossings;
};

/// One round of the search for limits, on a device.
struct Round {
  std::span<LinePoint> points;
  /// The places of those that have no label yet.
  std::span<std::uint32_t> fresh;
};

/// Room to decide a round in, with one more of each than there are points.
struct RoundRoom {
  Fate* fates;
  /// That of all the intervals before each point. The one after the last is the round's own.
  Yield* before;
  /// This has `scanning_room` bytes.
  std::span<std::byte> for_scan;
};

/// Some fresh points as the rows of a launch.
struct StationRows {
  Round round;
  std::uint32_t* lines;
  /// `m` is null unless the governing one is sought.
  double *positions, *m;
  /// For each of `Labelling`'s columns.
  std::array<const double*, Labelling::first_rival + Labelling::most_rivals> results;
  /// One of the labelling's `other_waves`, or `governing_waves`.
  int waves;

  static constexpr int governing_waves = -1;
};

/// In bytes.
std::size_t scanning_room(std::size_t points);

// Each of these only queues its work. Every pointer is to the device's memory.

/// Fills the first round, which has `positions` on each line.
void queue_first_round(const Round& round, std::span<const double> positions, cudaStream_t stream);
void queue_placing(const StationRows& rows, cudaStream_t stream);
void queue_labelling(const StationRows& rows, const Labelling& labelling, cudaStream_t stream);
/// Fills `room`.
void queue_deciding(const Round& round, double width, const RoundRoom& room, cudaStream_t stream);
/// Compacts a round that is decided into the next one, and into its crossings.
void queue_next_round(const Round& round, const RoundRoom& room, const Round& next,
                      Crossing* crossings, cudaStream_t stream);

}  // namespace bucklemap::detail
