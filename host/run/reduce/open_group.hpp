#pragma once

#include <map>
#include <mutex>

#include "host/run/reduce/part_solver.hpp"

namespace bucklemap::detail {

/// A group that is too large for one part. Several threads solve its variants, in runs.
class OpenGroup {
 public:
  /// `point` is its place in the file, and `run` is a power of two.
  OpenGroup(const Reduction& reduction, std::uint64_t point, std::size_t run);

  /// The next run that nobody has taken, if there is one. For one thread at a time.
  std::optional<Part> take();

  /// Solves a run that was taken. The thread that adds the last one gets the whole group's
  /// summaries.
  std::optional<Summaries> solve(const Part& part, PartSolver& solver);

 private:
  void add_next(Summaries run);
  Summaries finish();

  const Reduction& reduction_;
  std::uint64_t point_;
  std::size_t run_;
  std::uint64_t taken_ = 0;
  /// For percentiles: all variants for one output, and then the next's.
  std::vector<double> values_;

  std::mutex mutex_;
  /// Runs are added in order, so one that is early waits here, by its first variant.
  std::map<std::uint64_t, Summaries> early_;
  std::uint64_t added_ = 0;
  Summaries total_;
  /// For each output.
  std::vector<HostSum> sums_;
};

}  // namespace bucklemap::detail
