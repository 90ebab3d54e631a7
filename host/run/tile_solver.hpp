#pragma once

#include <functional>

#include "host/model/study.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// One thread's way from parameters to results, with the buffers that it reuses.
class TileSolver {
 public:
  TileSolver(const Study& study, std::unique_ptr<Worker> worker);

  /// Fill this, a column for each of the study's parameters, and then call `solve`.
  Columns& parameters() { return parameters_; }

  /// Sizes `parameters()`, and fills the columns that have a fixed or default value.
  void start(std::size_t rows);

  /// `amend` may change the kernel's inputs before it runs.
  Tally solve(const std::function<void(Columns&)>& amend = {});

  const Columns& results() const { return results_; }

  std::span<const double> column(std::size_t index) const { return results_[index]; }
  std::span<const double> result(const OutputColumn& output) const { return column(output.column); }

  /// Why a row came back as `bad_input`.
  Fault fault(std::size_t row) const;

 private:
  void blank_rows_out_of_range();

  const Study& study_;
  Kernel kernel_;
  std::unique_ptr<Worker> worker_;
  std::size_t result_columns_;
  Columns parameters_;
  Columns inputs_;
  Columns results_;
};

}  // namespace bucklemap::detail
