#pragma once

#include "host/model/model.hpp"

namespace bucklemap::detail {

/// A config, checked and ready to run.
struct Study {
  /// Refuses bad input. `columns` are the parameters that will come point by point.
  explicit Study(const Config& given, std::span<const ColumnSetting> columns = {});

  /// Why one point cannot be solved, if it cannot.
  std::optional<Fault> fault(std::span<const double> point) const;

  /// The index of a parameter, if the model has it.
  std::optional<std::size_t> find(std::string_view name) const;

  /// Refuses a list or range, where only single points can be solved.
  void refuse_axes() const;

  Config config;
  std::string method;
  double tolerance = 1e-12;
  std::unique_ptr<const Model> model;
  std::vector<Parameter> parameters;
  std::vector<OutputColumn> outputs;
};

}  // namespace bucklemap::detail
