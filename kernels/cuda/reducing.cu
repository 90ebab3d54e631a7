// Statistics on a GPU. It calls CUB, since Thrust's own algorithms allocate and wait at each call.
//
// CUB's merge sort must not be used here. It lets each of its kernels start early on sm_90, and
// relies on an instruction that PTX for sm_75 lacks.

#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>

#include <cub/device/device_reduce.cuh>
#include <cub/device/device_segmented_radix_sort.cuh>

#include "kernels/cuda/each_index.cuh"
#include "kernels/cuda/memory_parts.hpp"
#include "kernels/cuda/reducing.hpp"

namespace bucklemap::detail {
namespace {

using Index = std::uint32_t;

struct GroupOfRow {
  Index variants;
  BUCKLEMAP_INLINE Index operator()(Index row) const { return row / variants; }
};

struct FirstRowOfGroup {
  Index variants;
  BUCKLEMAP_INLINE int operator()(Index group) const { return static_cast<int>(group * variants); }
};

struct ModeCountsOfRow {
  HeldGroups held;
  BUCKLEMAP_INLINE ModeCounts<Index> operator()(Index row) const {
    return ModeCounts<Index>::of(row % held.variants, held.failure_modes[row], held.statuses[row]);
  }
};

struct ExtremesOfRow {
  HeldGroups held;
  const double* values;
  BUCKLEMAP_INLINE Extremes operator()(Index row) const {
    return Extremes::of(values[row], row % held.variants, held.failure_modes[row]);
  }
};

struct Merge {
  template <class Summary>
  BUCKLEMAP_INLINE Summary operator()(const Summary& a, const Summary& b) const {
    return merged(a, b);
  }
};

template <class Function>
auto listed_by(const Function& of_index) {
  return thrust::make_transform_iterator(thrust::counting_iterator<Index>(0), of_index);
}

/// By key, which shares the work evenly whatever the size of a group. Given no room, this and the
/// next do nothing but return how much they need.
template <class OfRow, class Summary>
std::size_t merge_groups(const HeldGroups& held, const OfRow& of_row, Summary* summaries) {
  MemoryParts room(held.room);
  Index* const keys = room.take<Index>(held.groups + 1);
  std::size_t bytes = room.left();
  check(cub::DeviceReduce::ReduceByKey(held.room.empty() ? nullptr : room.take<std::byte>(0), bytes,
                                       listed_by(GroupOfRow{held.variants}), keys,
                                       listed_by(of_row), summaries, keys + held.groups, Merge{},
                                       static_cast<int>(held.rows()), held.stream),
        "reduce on the GPU");
  return room.taken() + bytes;
}

std::size_t sort_groups(const HeldGroups& held, double*& values) {
  MemoryParts room(held.room);
  cub::DoubleBuffer<double> keys(values, room.take<double>(held.rows()));
  std::size_t bytes = room.left();
  const auto starts = listed_by(FirstRowOfGroup{held.variants});
  check(cub::DeviceSegmentedRadixSort::SortKeys(
            held.room.empty() ? nullptr : room.take<std::byte>(0), bytes, keys,
            static_cast<int>(held.rows()), static_cast<int>(held.groups), starts, starts + 1, 0,
            8 * sizeof(double), held.stream),
        "sort on the GPU");
  values = keys.Current();
  return room.taken() + bytes;
}

/// CUB promises no order for a sum, so the moments have kernels of their own. A thread sums so many
/// neighbours.
constexpr Index fan_in = 32;
using ThreadSum = PairwiseSum<6>;

BUCKLEMAP_INLINE Index runs_in(Index count) { return (count + fan_in - 1) / fan_in; }

/// One level of each group's tree: from its `count` parts to their runs.
template <class Part>
struct SumRuns {
  const Part* parts;
  Index count;
  CountedMoments* runs;
  /// For the last level, which has one run.
  Moments* totals;

  __device__ void operator()(Index run) const {
    const Index group = run / runs_in(count);
    const Index first = run % runs_in(count) * fan_in;
    const std::span own(parts + group * count + first,
                        count - first < fan_in ? count - first : fan_in);
    if constexpr (std::is_same_v<Part, double>) {
      runs[run] = ThreadSum::of(own);
    } else {
      ThreadSum sum;
      for (const Part& part : own) sum.add(part);
      runs[run] = sum.total();
    }
    if (count <= fan_in) totals[group] = runs[run].moments;
  }
};

/// A sort gives each group a whole block of threads, which smaller groups than this would waste.
constexpr Index least_sorted = 257;

struct ReadRank {
  const double* sorted;
  Index variants;
  std::span<const std::uint64_t> ranks;
  double* percentiles;

  __device__ void operator()(Index i) const {
    percentiles[i] = sorted[i / ranks.size() * variants + ranks[i % ranks.size()]];
  }
};

/// A variant's rank is the count of those that come before it.
struct CountRank {
  const double* values;
  Index variants;
  std::span<const std::uint64_t> ranks;
  double* percentiles;

  __device__ void operator()(Index row) const {
    const Index group = row / variants;
    const double own = values[row];
    Index rank = 0;
    for (Index other = group * variants; other < (group + 1) * variants; ++other)
      rank += values[other] < own || (values[other] == own && other < row) ? 1 : 0;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      if (ranks[i] == rank) percentiles[group * ranks.size() + i] = own;
    }
  }
};

}  // namespace

std::size_t reducing_room(const HeldGroups& held, bool has_percentiles) {
  const HeldGroups bare{held.groups, held.variants, nullptr, nullptr, {}, held.stream};
  const std::size_t runs = held.groups * runs_in(held.variants);
  double* values = nullptr;
  return std::max(
      {merge_groups(bare, ModeCountsOfRow{bare}, static_cast<ModeCounts<Index>*>(nullptr)),
       merge_groups(bare, ExtremesOfRow{bare, values}, static_cast<Extremes*>(nullptr)),
       2 * (runs * sizeof(CountedMoments) + MemoryParts::alignment),
       has_percentiles ? sort_groups(bare, values) : 0});
}

void queue_mode_counts(const HeldGroups& held, ModeCounts<Index>* mode_counts) {
  merge_groups(held, ModeCountsOfRow{held}, mode_counts);
}

void queue_extremes(const HeldGroups& held, const double* values, Extremes* extremes) {
  merge_groups(held, ExtremesOfRow{held, values}, extremes);
}

void queue_moments(const HeldGroups& held, const double* values, Moments* moments) {
  MemoryParts room(held.room);
  Index count = runs_in(held.variants);
  CountedMoments* parts = room.take<CountedMoments>(held.groups * count);
  CountedMoments* runs = room.take<CountedMoments>(held.groups * count);
  queue_each(held.groups * count, SumRuns<double>{values, held.variants, parts, moments},
             held.stream);
  for (; count > 1; count = runs_in(count)) {
    queue_each(held.groups * runs_in(count), SumRuns<CountedMoments>{parts, count, runs, moments},
               held.stream);
    std::swap(parts, runs);
  }
}

void queue_percentiles(const HeldGroups& held, double* values, std::span<const std::uint64_t> ranks,
                       double* percentiles) {
  if (held.variants < least_sorted)
    return queue_each(held.rows(), CountRank{values, held.variants, ranks, percentiles},
                      held.stream);
  sort_groups(held, values);
  queue_each(held.groups * ranks.size(), ReadRank{values, held.variants, ranks, percentiles},
             held.stream);
}

}  // namespace bucklemap::detail
