#pragma once

#include <bucklemap/limits.hpp>

#include "host/limits/line_solver.hpp"

namespace bucklemap::detail {

/// A config, checked and ready for `limits`. Each combination of its other axes is one line.
class LimitSearch {
 public:
  /// Refuses a study that lacks the outputs of this kind of limit.
  LimitSearch(const Config& config, const LimitOptions& options);
  LimitSearch(const LimitSearch&) = delete;
  LimitSearch& operator=(const LimitSearch&) = delete;

  const Model& model() const { return *study_.model; }
  std::uint64_t lines() const { return lines_.points(); }
  /// The search starts with this many points.
  std::uint64_t starting_points() const { return lines() * positions_.size(); }

  /// Nothing if `on_progress` stops it. That hears of the lines that are done.
  std::optional<ResultTable> run(const Backend& backend,
                                 const std::function<bool(const Progress&)>& on_progress) const;

 private:
  void choose_results();
  std::unique_ptr<CurveSharing> starting_curves() const;
  std::size_t lines_in_a_batch(const Backend& backend) const;
  std::vector<Output> columns() const;
  void add_row(std::uint64_t first_line, const Crossing& crossing, ResultTable& table) const;

  Study study_;
  /// For no lines as yet.
  CrossingTask task_{};
  std::vector<double> positions_;
  /// The study's parameters, with the searched one fixed.
  std::vector<Parameter> others_;
  Grid lines_;
  std::vector<std::size_t> axes_;
  LineSolver::Results results_;
};

}  // namespace bucklemap::detail
