// The search for limits on a GPU: all of it but the solving.

#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>

#include <cub/device/device_scan.cuh>

#include "kernels/cuda/each_index.cuh"
#include "kernels/cuda/refining.hpp"

namespace bucklemap::detail {
namespace {

using Index = std::uint32_t;

struct StartStation {
  Round round;
  std::span<const double> positions;

  __device__ void operator()(Index i) const {
    const auto count = static_cast<Index>(positions.size());
    round.points[i] = {i / count, i % count + 1 < count, 0, positions[i % count]};
    round.fresh[i] = i;
  }
};

struct PlaceStation {
  StationRows rows;

  __device__ void operator()(Index row) const {
    const LinePoint& point = rows.round.points[rows.round.fresh[row]];
    rows.lines[row] = point.line;
    rows.positions[row] = point.position;
    if (rows.m == nullptr) return;
    rows.m[row] = rows.waves == StationRows::governing_waves
                      ? infinity
                      : Labelling::other_m(point, rows.waves);
  }
};

struct LabelStation {
  StationRows rows;
  Labelling labelling;

  __device__ void operator()(Index row) const {
    LinePoint& point = rows.round.points[rows.round.fresh[row]];
    const auto read = [&](std::size_t column) { return rows.results[column][row]; };
    if (rows.waves == StationRows::governing_waves) return labelling.label(point, read);
    Labelling::add_other(point, rows.waves, read(Labelling::value));
  }
};

struct DecideInterval {
  std::span<const LinePoint> points;
  double width;
  Fate* fates;

  __device__ void operator()(Index i) const {
    fates[i] = i < points.size() ? fate_of(points, i, width) : Fate::dropped;
  }
};

struct YieldOfInterval {
  const Fate* fates;

  BUCKLEMAP_INLINE Yield operator()(Index i) const {
    const Index fresh = fates[i] == Fate::halved ? 1 : 0;
    return {fresh + (is_kept(fates, i) ? 1 : 0), fresh, fates[i] == Fate::crossing ? 1U : 0U};
  }
};

struct AddYields {
  BUCKLEMAP_INLINE Yield operator()(const Yield& a, const Yield& b) const {
    return {a.points + b.points, a.fresh + b.fresh, a.crossings + b.crossings};
  }
};

struct MoveStation {
  std::span<const LinePoint> points;
  RoundRoom room;
  Round next;
  Crossing* crossings;

  __device__ void operator()(Index i) const {
    const Fate fate = room.fates[i];
    const Yield& before = room.before[i];
    if (fate == Fate::crossing)
      crossings[before.crossings] = Crossing::between(points[i], points[i + 1]);
    if (!is_kept(room.fates, i)) return;
    LinePoint& kept = next.points[before.points] = points[i];
    kept.is_linked = fate == Fate::halved;
    if (fate != Fate::halved) return;
    next.points[before.points + 1] = LinePoint::between(points[i], points[i + 1]);
    next.fresh[before.fresh] = before.points + 1;
  }
};

/// Given no room, it does nothing but return how much it needs.
std::size_t scan_yields(std::size_t points, const RoundRoom& room, cudaStream_t stream) {
  std::size_t bytes = room.for_scan.size();
  const auto yields = thrust::make_transform_iterator(thrust::counting_iterator<Index>(0),
                                                      YieldOfInterval{room.fates});
  check(cub::DeviceScan::ExclusiveScan(room.for_scan.data(), bytes, yields, room.before,
                                       AddYields{}, Yield{}, static_cast<int>(points + 1), stream),
        "compact on the GPU");
  return bytes;
}

}  // namespace

std::size_t scanning_room(std::size_t points) { return scan_yields(points, {}, nullptr); }

void queue_first_round(const Round& round, std::span<const double> positions, cudaStream_t stream) {
  queue_each(round.points.size(), StartStation{round, positions}, stream);
}

void queue_placing(const StationRows& rows, cudaStream_t stream) {
  queue_each(rows.round.fresh.size(), PlaceStation{rows}, stream);
}

void queue_labelling(const StationRows& rows, const Labelling& labelling, cudaStream_t stream) {
  queue_each(rows.round.fresh.size(), LabelStation{rows, labelling}, stream);
}

void queue_deciding(const Round& round, double width, const RoundRoom& room, cudaStream_t stream) {
  queue_each(round.points.size() + 1, DecideInterval{round.points, width, room.fates}, stream);
  scan_yields(round.points.size(), room, stream);
}

void queue_next_round(const Round& round, const RoundRoom& room, const Round& next,
                      Crossing* crossings, cudaStream_t stream) {
  queue_each(round.points.size(), MoveStation{round.points, room, next, crossings}, stream);
}

}  // namespace bucklemap::detail
