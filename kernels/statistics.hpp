// The statistics of a reduction, as every back end defines them. A stored point stands for a group
// of solved points, which are its variants.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <bucklemap/detail/numeric/real.hpp>
#include <bucklemap/outcome.hpp>

#include "kernels/shared_axis.hpp"

namespace bucklemap::detail {

/// A variant's place in its group, with one of its flags below that. Marks sort as their places do.
struct Mark {
  static constexpr unsigned flag_bits = 8;

  BUCKLEMAP_INLINE static std::uint64_t of(std::uint64_t place, std::uint8_t flag) {
    return place << flag_bits | flag;
  }
  static std::uint64_t place(std::uint64_t mark) { return mark >> flag_bits; }
  static std::uint8_t flag(std::uint64_t mark) { return static_cast<std::uint8_t>(mark); }
};

/// Adding 0 turns −0 into 0, so that equal values have equal bits in any order.
BUCKLEMAP_INLINE double without_minus_zero(double value) { return value + 0.0; }

/// These may be merged in any order. One variant that is NaN makes `least` so.
struct Extremes {
  double least, greatest;
  /// The first variant that has the least, and its mode or limit state.
  std::uint64_t mark;

  BUCKLEMAP_INLINE static Extremes of(double value, std::uint64_t place,
                                      std::uint8_t failure_mode) {
    return {without_minus_zero(value), without_minus_zero(value), Mark::of(place, failure_mode)};
  }
  BUCKLEMAP_INLINE bool has_numbers() const { return least <= infinity; }

  BUCKLEMAP_INLINE friend Extremes merged(const Extremes& a, const Extremes& b) {
    const bool b_is_least =
        !b.has_numbers() || b.least < a.least || (b.least == a.least && b.mark < a.mark);
    return {b_is_least ? b.least : a.least, max(a.greatest, b.greatest),
            b_is_least ? b.mark : a.mark};
  }
};

/// What became of a group's variants. These too may be merged in any order.
template <class Count>
struct ModeCounts {
  static constexpr std::size_t most_failure_modes = mode_names.size() - 1;
  static constexpr Count no_failure = ~Count{0};

  /// The variants with each mode or limit state but the first, which is `none`.
  std::array<Count, most_failure_modes> failure_modes;
  /// The mark of the first variant that is not `ok`, with its status.
  Count first_failure;

  BUCKLEMAP_INLINE static ModeCounts of(std::uint64_t place, std::uint8_t failure_mode,
                                        std::uint8_t status) {
    ModeCounts one{{}, status == 0 ? no_failure : static_cast<Count>(Mark::of(place, status))};
    for (std::size_t i = 0; i < most_failure_modes; ++i)
      one.failure_modes[i] = failure_mode == i + 1 ? 1 : 0;
    return one;
  }

  BUCKLEMAP_INLINE friend ModeCounts merged(ModeCounts a, const ModeCounts& b) {
    for (std::size_t i = 0; i < most_failure_modes; ++i) a.failure_modes[i] += b.failure_modes[i];
    if (b.first_failure < a.first_failure) a.first_failure = b.first_failure;
    return a;
  }
};

/// A mean, and the sum of the squared differences from it.
struct Moments {
  double mean, squares;
};

/// These are the moments of so many variants in a row. Their rounding depends on the order of
/// merging, so only `PairwiseSum` merges them.
struct CountedMoments {
  Moments moments;
  double count;
};

/// Merges neighbours, then neighbouring pairs, and so on. So a group may be cut into runs of any
/// power of two, and the runs' totals summed in their turn, with the same bits.
template <int Levels>
class PairwiseSum {
 public:
  /// All parts but the last have one count.
  BUCKLEMAP_INLINE void add(CountedMoments part) {
    while (size_ > 0 && waiting_[size_ - 1].count == part.count)
      part = merged(waiting_[--size_], part);
    waiting_[size_++] = part;
  }

  /// At least one part must have been added.
  BUCKLEMAP_INLINE CountedMoments total() const {
    CountedMoments sum = waiting_[size_ - 1];
    for (int i = size_ - 2; i >= 0; --i) sum = merged(waiting_[i], sum);
    return sum;
  }

  /// The total of one value or more.
  BUCKLEMAP_INLINE static CountedMoments of(std::span<const double> values) {
    constexpr std::size_t run = 16;
    PairwiseSum sum;
    std::size_t next = 0;
    for (; next + run <= values.size(); next += run) sum.add(of_run<run>(&values[next]));
    for (; next < values.size(); ++next) sum.add(of_run<1>(&values[next]));
    return sum.total();
  }

 private:
  /// Chan, Golub and LeVeque's update, which loses nothing where the spread is small.
  BUCKLEMAP_INLINE static CountedMoments merged(const CountedMoments& a, const CountedMoments& b) {
    const double count = a.count + b.count;
    const double gap = b.moments.mean - a.moments.mean;
    const double shift = gap * (b.count / count);
    return {{a.moments.mean + shift, a.moments.squares + b.moments.squares + gap * shift * a.count},
            count};
  }

  /// As `add` would, but with counts that the compiler knows.
  template <std::size_t Count>
  BUCKLEMAP_INLINE BUCKLEMAP_LAMBDA static CountedMoments of_run(const double* values) {
    if constexpr (Count == 1) {
      return {{*values, 0}, 1};
    } else {
      return merged(of_run<Count / 2>(values), of_run<Count / 2>(values + Count / 2));
    }
  }

  std::array<CountedMoments, Levels> waiting_;
  int size_ = 0;
};

/// Where a percentile is among the sorted variants, from 0.
inline std::uint64_t percentile_rank(unsigned percent, std::uint64_t variants) {
  return (variants - 1) * percent / 100;
}

/// What is asked of some groups, whose variants are the consecutive rows of a sweep.
struct ReducingTask {
  std::size_t groups, variants;
  /// How many outputs are reduced. The sweep's columns are those, the failure mode and the status.
  std::size_t outputs;
  bool wants_moments;
  /// These are the ranks of the percentiles, in rising order.
  std::span<const std::uint64_t> ranks;
  /// One that each group covers whole.
  SharedAxis shared = {};
};

/// The answer. But for the count, each list has all groups for one output, and then the next's.
struct Summaries {
  std::vector<ModeCounts<std::uint64_t>> mode_counts;
  std::vector<Extremes> extremes;
  std::vector<Moments> moments;
  /// With a group's ranks side by side.
  std::vector<double> percentiles;

  void resize(const ReducingTask& task) {
    mode_counts.resize(task.groups);
    extremes.resize(task.outputs * task.groups);
    moments.resize(extremes.size());
    percentiles.resize(extremes.size() * task.ranks.size());
  }
};

}  // namespace bucklemap::detail
