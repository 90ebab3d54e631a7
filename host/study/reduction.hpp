#pragma once

#include "host/model/plan/column_plan.hpp"
#include "host/study/scatter.hpp"

namespace bucklemap::detail {

/// One dataset of a reduced result.
struct ReducedOutput : Output {
  enum class Statistic : std::uint8_t {
    least,
    greatest,
    mean,
    deviation,
    percentile,
    parameter_at_least,
    failure_mode_at_least,
    fraction,
    status
  };

  Statistic statistic;
  /// Which of the reduced outputs it is of.
  std::size_t of = 0;
  /// The percentile's place in `ranks`, the parameter, or the failure mode.
  std::size_t which = 0;
};

/// The [reduce] of a config. Each stored point stands for a group of solved ones, its variants.
/// They are numbered as the reduced axes would be in a file, with the draws fastest.
struct Reduction {
  /// A thread holds a whole group's values for a percentile.
  static constexpr std::uint64_t most_sorted = 10'000'000;

  /// Refuses bad input.
  Reduction(const Value& table, const std::vector<Parameter>& parameters, const ColumnPlan& plan,
            const std::vector<OutputColumn>& model_outputs, Doubts& doubts);

  /// What a model must know before it is made: the keys that have scatter, and whether any
  /// statistic needs the mode.
  static std::vector<std::string> scattered_in(const Value& table);
  static bool needs_failure_mode(const Value& table);

  /// Null if it has none.
  const Scatter* scatter_of(std::size_t parameter) const;

  /// The parameters whose axes are not stored.
  std::vector<std::size_t> over;
  std::vector<Scatter> scatter;
  std::uint64_t draws = 1;
  std::uint64_t variants = 1;

  std::vector<OutputColumn> of;
  std::optional<OutputColumn> failure_mode;
  bool wants_moments = false;
  /// These are the ranks of the percentiles, in rising order.
  std::vector<std::uint64_t> ranks;
  /// With the status last.
  std::vector<ReducedOutput> outputs;
};

}  // namespace bucklemap::detail
