#include "host/run/tile_solver.hpp"

#include <algorithm>

namespace bucklemap::detail {

TileSolver::TileSolver(const Study& study, std::unique_ptr<Worker> worker)
    : study_(study),
      kernel_(study.model->kernel()),
      worker_(std::move(worker)),
      result_columns_(column_count(*study.model)) {}

void TileSolver::start(std::size_t rows) {
  parameters_.resize(study_.parameters.size(), rows);
  for (std::size_t i = 0; i < study_.parameters.size(); ++i) {
    const std::vector<double>& values = study_.parameters[i].values;
    if (!values.empty()) std::ranges::fill(parameters_[i], values.front());
  }
}

Tally TileSolver::solve(const std::function<void(Columns&)>& amend) {
  results_.resize(result_columns_, parameters_.rows());
  study_.model->prepare(parameters_, inputs_);
  blank_rows_out_of_range();
  if (amend) amend(inputs_);
  const Tally tally = worker_->run(kernel_, inputs_, results_);
  study_.model->finish(parameters_, inputs_, results_);
  return tally;
}

/// Values from a config were checked when it was read; those that come by the point are not.
void TileSolver::blank_rows_out_of_range() {
  for (std::size_t i = 0; i < study_.parameters.size(); ++i) {
    const Parameter& parameter = study_.parameters[i];
    if (parameter.form != Parameter::Form::column) continue;
    for (std::size_t row = 0; row < parameters_.rows(); ++row) {
      if (parameter.domain.contains(parameters_[i][row])) continue;
      for (std::size_t input = 0; input < inputs_.count(); ++input) {
        inputs_[input][row] = not_a_number;
      }
    }
  }
}

Fault TileSolver::fault(std::size_t row) const {
  std::vector<double> point(parameters_.count());
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = parameters_[i][row];
  return study_.fault(point).value_or(Fault{0, "the point is outside the method's range."});
}

}  // namespace bucklemap::detail
