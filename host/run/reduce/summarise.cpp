#include "host/run/reduce/summarise.hpp"

namespace bucklemap::detail {
namespace {

using WideModeCounts = ModeCounts<std::uint64_t>;

WideModeCounts mode_counts_of(std::span<const std::uint8_t> failure_modes,
                              std::span<const std::uint8_t> statuses) {
  const auto failed =
      std::ranges::find_if(statuses, [](std::uint8_t status) { return status != 0; });
  WideModeCounts mode_counts =
      WideModeCounts::of(failed - statuses.begin(), 0, failed != statuses.end() ? *failed : 0);
  std::array<std::uint64_t, WideModeCounts::most_failure_modes + 1> counts{};
  count_flags(failure_modes, counts);
  std::copy(counts.begin() + 1, counts.end(), mode_counts.failure_modes.begin());
  return mode_counts;
}

/// As merging every variant would, but only those that can matter are merged.
Extremes extremes_of(std::span<const double> values, std::span<const std::uint8_t> failure_modes) {
  std::size_t least = 0;
  std::size_t greatest = 0;
  double low = values[0];
  double high = values[0];
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] > high) {
      high = values[greatest = i];
    } else if (values[i] < low) {
      low = values[least = i];
    } else if (std::isnan(values[i])) {
      return Extremes::of(values[i], i, failure_modes[i]);
    }
  }
  return merged(Extremes::of(low, least, failure_modes[least]),
                Extremes::of(high, greatest, failure_modes[greatest]));
}

/// The outputs of one stored point.
class GroupReader {
 public:
  GroupReader(const SweepPlan& plan, const Summaries& summaries, std::uint64_t first_place,
              std::size_t group)
      : plan_(plan), summaries_(summaries), group_(group), place_(first_place + group) {}

  double read(const ReducedOutput& output) const {
    const WideModeCounts& mode_counts = summaries_.mode_counts[group_];
    const bool is_ok = mode_counts.first_failure == WideModeCounts::no_failure;
    if (output.statistic == Statistic::status)
      return is_ok ? 0 : Mark::flag(mode_counts.first_failure);
    if (is_ok && output.statistic == Statistic::fraction)
      return static_cast<double>(mode_counts.failure_modes.at(output.which - 1)) / variants();
    const std::size_t entry = output.of * summaries_.mode_counts.size() + group_;
    if (!is_ok || !summaries_.extremes[entry].has_numbers())
      return output.type == Output::Type::real ? not_a_number : 0;
    return number_or_nan(true, without_minus_zero(of_numbers(output, entry)));
  }

 private:
  using Statistic = ReducedOutput::Statistic;

  const Reduction& reduction() const { return *plan_.study.reduction; }
  double variants() const { return static_cast<double>(reduction().variants); }

  double of_numbers(const ReducedOutput& output, std::size_t entry) const {
    const auto& [least, greatest, mark] = summaries_.extremes[entry];
    const bool are_finite = is_finite(least) && is_finite(greatest);
    switch (output.statistic) {
      case Statistic::least:
        return least;
      case Statistic::greatest:
        return greatest;
      case Statistic::mean:
        return are_finite ? summaries_.moments[entry].mean : least + greatest;
      case Statistic::deviation:
        return are_finite ? sqrt(summaries_.moments[entry].squares / variants()) : not_a_number;
      case Statistic::percentile:
        return summaries_.percentiles[entry * reduction().ranks.size() + output.which];
      case Statistic::parameter_at_least:
        return parameter_at(output.which, Mark::place(mark));
      default:
        return Mark::flag(mark);
    }
  }

  /// As it was solved, with its scatter. Names count from 1.
  double parameter_at(std::size_t parameter, std::uint64_t variant) const {
    const GridAxis axis = plan_.grid->axis(parameter);
    const std::uint64_t index =
        axis.index_at(plan_.solved_order().point_at(place_ * reduction().variants) + variant);
    if (plan_.study.parameters[parameter].is_named()) return static_cast<double>(index + 1);
    const Scatter* scatter = reduction().scatter_of(parameter);
    return scatter != nullptr
               ? scatter->draws().drawn(axis.values[index], variant % reduction().draws)
               : axis.values[index];
  }

  const SweepPlan& plan_;
  const Summaries& summaries_;
  std::size_t group_;
  /// In the file.
  std::uint64_t place_;
};

}  // namespace

void HeldVariants::resize(const ReducingTask& task) {
  statuses.assign(task.groups * task.variants, 0);
  failure_modes.resize(statuses.size());
  values.resize(task.outputs * statuses.size());
}

void select_ranks(std::span<double> values, std::span<const std::uint64_t> ranks,
                  double* selected) {
  // Each part that is left holds some of the ranks, and begins at the rank `first`.
  struct Unsorted {
    std::span<double> values;
    std::span<const std::uint64_t> ranks;
    std::uint64_t first;
  };
  std::array<Unsorted, 16> parts{{{values, ranks, 0}}};
  for (std::size_t count = 1; count > 0;) {
    const Unsorted part = parts.at(--count);
    if (part.ranks.empty()) continue;
    const std::size_t middle = part.ranks.size() / 2;
    const std::size_t place = part.ranks[middle] - part.first;
    std::ranges::nth_element(part.values, part.values.begin() + static_cast<std::ptrdiff_t>(place));
    selected[&part.ranks[middle] - ranks.data()] = part.values[place];
    parts.at(count++) = {part.values.first(place), part.ranks.first(middle), part.first};
    parts.at(count++) = {part.values.subspan(place + 1), part.ranks.subspan(middle + 1),
                         part.ranks[middle] + 1};
  }
}

void summarise(HeldVariants& held, const ReducingTask& task, Summaries& summaries) {
  for (std::size_t group = 0; group < task.groups; ++group) {
    const std::size_t first = group * task.variants;
    const std::span failure_modes(&held.failure_modes[first], task.variants);
    summaries.mode_counts[group] =
        mode_counts_of(failure_modes, {&held.statuses[first], task.variants});
    for (std::size_t output = 0; output < task.outputs; ++output) {
      const std::span<double> values = held.of(output).subspan(first, task.variants);
      const std::size_t entry = output * task.groups + group;
      summaries.extremes[entry] = extremes_of(values, failure_modes);
      if (task.wants_moments) summaries.moments[entry] = HostSum::of(values).moments;
      if (!task.ranks.empty() && summaries.extremes[entry].has_numbers())
        select_ranks(values, task.ranks, &summaries.percentiles[entry * task.ranks.size()]);
    }
  }
}

Tally pack_summaries(const SweepPlan& plan, const Summaries& summaries, PackedTile& packed) {
  std::vector<double> column(packed.tile().count);
  const std::vector<ReducedOutput>& outputs = plan.study.reduction->outputs;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    for (std::size_t group = 0; group < column.size(); ++group)
      column[group] = GroupReader(plan, summaries, packed.tile().first, group).read(outputs[i]);
    store(column, plan.layout.datasets[i].storage, packed.dataset(i).data());
  }
  Tally tally;
  count_flags<double>(column, tally.statuses);
  return tally;
}

}  // namespace bucklemap::detail
