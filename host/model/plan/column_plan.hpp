#pragma once

#include <optional>

#include <bucklemap/solver.hpp>

#include "host/config/outputs.hpp"
#include "kernels/kernels.hpp"

namespace bucklemap::detail {

/// One column of a tile: the model's own, or one that a kernel reads or writes.
struct ColumnId {
  std::size_t table = 0;
  std::size_t index = 0;

  bool operator==(const ColumnId&) const = default;
};

/// One of a model's kernels. Its inputs are a table of their own, and so are its outputs.
struct Launch {
  std::size_t number = 0;

  std::size_t input_table() const { return 1 + 2 * number; }
  std::size_t output_table() const { return 2 + 2 * number; }
  ColumnId input(int column) const { return {input_table(), static_cast<std::size_t>(column)}; }
  ColumnId output(int column) const { return {output_table(), static_cast<std::size_t>(column)}; }
};

/// An output, and the column of a solved tile that holds it.
struct OutputColumn : Output {
  ColumnId column;
};

/// A convergent solver that a model runs on the CPU, outside any kernel.
struct HostSolver {
  /// The key that asks for it.
  std::string_view key;
  double tolerance;
};

/// Such a solver takes milliseconds for one point.
inline constexpr std::size_t host_solver_tile_points = 4;

/// A plain channel takes well under a microsecond, by the closed form or by the classical models.
inline constexpr std::size_t channel_tile_points = 8192;

/// The kernels that a model runs, the columns that it fills itself, and which of all these are its
/// outputs.
class ColumnPlan {
 public:
  /// The status and the mode are those of the first kernel. A model with none fills them itself.
  Launch add_kernel(const AnyKernel& kernel);

  /// A column of the model's own. A name may be used once.
  ColumnId add(const std::string& name);

  /// Makes a column the next output. The governing value must come first.
  ColumnId publish(Output output, ColumnId column);
  /// Adds a column with the output's name, and makes it the next output.
  ColumnId publish(Output output);
  /// Gives an output a new column, and leaves the old one as it is.
  ColumnId republish(const std::string& name);

  /// For the value of a parameter that is a formula.
  ColumnId publish_parameter(Output output);
  /// Its column stays.
  void withdraw(const std::string& name);

  /// Lists the statuses up to that one, which other files do not know.
  void allow(Status status) { last_status_ = std::max(last_status_, status); }

  void use_host_solver(const HostSolver& solver) { host_solver_ = solver; }
  const std::optional<HostSolver>& host_solver() const { return host_solver_; }

  /// With the status last.
  std::vector<OutputColumn> outputs() const;
  /// The output that tells what governs: the mode, or a design's limit state.
  std::optional<OutputColumn> failure_mode() const;
  /// Returns what a column holds for a point that is not solved.
  double blank_of(ColumnId column) const;
  const std::vector<AnyKernel>& kernels() const { return kernels_; }
  /// How many columns each table has.
  std::vector<std::size_t> table_sizes() const;

  static ColumnId status() { return Launch{}.output(status_column); }
  static ColumnId mode() { return Launch{}.output(mode_column); }

 private:
  std::vector<AnyKernel> kernels_;
  std::vector<std::string> names_;
  std::vector<OutputColumn> outputs_;
  std::optional<HostSolver> host_solver_;
  Status last_status_ = Status::above_limit;
};

Output mode_output();

inline bool is_failure_mode(std::string_view output) {
  return role_of(output) == Role::failure_mode && is_main_form(output);
}

/// `suffix` follows its name, and `where` its meaning.
inline Output suffixed(Output output, const std::string& suffix, const std::string& where) {
  output.name += suffix;
  output.meaning += where;
  return output;
}

inline Output share_output(const std::string& space) {
  return {"share_" + space, "the buckle's share of strain energy that is " + space};
}

}  // namespace bucklemap::detail
