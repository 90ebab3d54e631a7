#include "host/run/reduce/open_group.hpp"

namespace bucklemap::detail {

OpenGroup::OpenGroup(const Reduction& reduction, std::uint64_t point, std::size_t run)
    : reduction_(reduction),
      point_(point),
      run_(run),
      values_(reduction.ranks.empty() ? 0 : reduction.of.size() * reduction.variants),
      sums_(reduction.of.size()) {}

std::optional<Part> OpenGroup::take() {
  const std::size_t variants = std::min(run_, reduction_.variants - taken_);
  if (variants == 0) return {};
  return Part{point_ * reduction_.variants + std::exchange(taken_, taken_ + variants), 1, variants};
}

std::optional<Summaries> OpenGroup::solve(const Part& part, PartSolver& solver) {
  const std::uint64_t first = part.first % reduction_.variants;
  const Summaries& run = solver.solve(part);
  for (std::size_t i = 0; !values_.empty() && i < sums_.size(); ++i)
    std::ranges::copy(solver.values(i), &values_[i * reduction_.variants + first]);

  const std::scoped_lock lock(mutex_);
  early_.emplace(first, run);
  while (early_.contains(added_)) add_next(std::move(early_.extract(added_).mapped()));
  if (added_ < reduction_.variants) return {};
  return finish();
}

void OpenGroup::add_next(Summaries run) {
  // A run counts its variants from its own first.
  const std::uint64_t offset = Mark::of(added_, 0);
  ModeCounts<std::uint64_t>& mode_counts = run.mode_counts.front();
  if (mode_counts.first_failure != ModeCounts<std::uint64_t>::no_failure)
    mode_counts.first_failure += offset;
  const std::size_t variants = std::min(run_, reduction_.variants - added_);
  if (added_ == 0) total_ = run;
  if (added_ > 0) total_.mode_counts.front() = merged(total_.mode_counts.front(), mode_counts);
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    run.extremes[i].mark += offset;
    total_.extremes[i] = merged(total_.extremes[i], run.extremes[i]);
    sums_[i].add({run.moments[i], static_cast<double>(variants)});
  }
  added_ += variants;
}

Summaries OpenGroup::finish() {
  const std::vector<std::uint64_t>& ranks = reduction_.ranks;
  total_.percentiles.resize(sums_.size() * ranks.size());
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    total_.moments[i] = sums_[i].total().moments;
    if (ranks.empty() || !total_.extremes[i].has_numbers()) continue;
    select_ranks({&values_[i * reduction_.variants], reduction_.variants}, ranks,
                 &total_.percentiles[i * ranks.size()]);
  }
  return std::move(total_);
}

}  // namespace bucklemap::detail
