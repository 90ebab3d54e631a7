#pragma once

#include <stdexcept>

#include <bucklemap/detail/section/exact_inputs.hpp>

#include "host/ritz/panels.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// Thrown where a point has no sure answer.
struct Unsure : std::exception {};

/// One loaded section in the exact kernel's terms, and what that kernel says of it with pinned
/// ends. A root above the strain limit is given as that limit.
class ExactSection {
 public:
  /// It keeps a reference to `worker`.
  ExactSection(const Program& program, const ExactInputs& inputs, std::span<const double> point,
               const LoadedSection<double>& loaded, Worker& worker)
      : job_{.program = program, .tolerance = 1e-9, .names_mode = false},
        inputs_(job_.input_count()),
        worker_(worker) {
    inputs.write(job_, point, loaded,
                 [this](int column, double value) { inputs_[column] = value; });
  }

  double input(ExactJob::Input column) const { return inputs_[column]; }
  /// As `SectionProblem::nu`.
  double coupling() const { return inputs_[job_.section().nu()]; }

  /// One for each family.
  std::vector<Panels> families() const;

  /// At each θ.
  std::vector<double> roots(std::span<const double> waves) const;
  /// Over every m, at its own length.
  double lowest_root() const;
  /// Of the signature curve.
  std::vector<CurvePoint<double>> minima() const;

 private:
  /// With one row for each length.
  Columns run(const AnyKernel& kernel, std::span<const double> lengths, double half_waves) const;
  std::vector<double> roots_at(std::span<const double> lengths, double half_waves) const;

  ExactJob job_;
  /// One row of the kernel's.
  std::vector<double> inputs_;
  Worker& worker_;
};

}  // namespace bucklemap::detail
