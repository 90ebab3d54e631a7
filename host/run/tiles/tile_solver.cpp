#include "host/run/tiles/tile_solver.hpp"

#include <algorithm>
#include "host/text/precondition.hpp"

namespace bucklemap::detail {

void TileSolver::start(std::size_t rows) {
  parameters().resize(study_.parameters.size(), rows);
  for (std::size_t i = 0; i < study_.parameters.size(); ++i) {
    const std::vector<double>& values = study_.parameters[i].values;
    if (!values.empty()) fill_column(parameters()[i], values.front());
  }
}

Tally TileSolver::solve(std::function<void()> recall_roots) {
  precondition(parameters().count() == study_.parameters.size(),
               "a tile has a column for each parameter");
  tile_.begin();
  tile_.recall_roots = std::move(recall_roots);
  reject_rows_out_of_range();
  study_.model->solve(tile_);

  Tally tally;
  count_flags(column(ColumnPlan::mode()), tally.modes);
  count_flags(column(ColumnPlan::status()), tally.statuses);
  return tally;
}

/// Values from a config were checked when it was read; those that come by the point are not.
void TileSolver::reject_rows_out_of_range() {
  for (std::size_t i = 0; i < study_.parameters.size(); ++i) {
    const Parameter& parameter = study_.parameters[i];
    if (parameter.form != Parameter::Form::column && !parameter.is_scattered) continue;
    const std::span<const double> values = parameters()[i];
    const Domain domain = parameter.domain;
    for (std::size_t row = 0; row < values.size(); ++row) {
      const bool is_well_inside =
          !domain.is_whole() && values[row] > domain.low && values[row] < domain.high;
      if (!is_well_inside && !domain.contains(values[row])) tile_.reject(row);
    }
  }
}

Fault TileSolver::fault(std::size_t row) const {
  std::vector<double> point;
  tile_.point(row).copy_to(point);
  return study_.fault(point).value_or(Fault{0, "the point is outside the method's range."});
}

}  // namespace bucklemap::detail
