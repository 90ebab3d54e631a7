#pragma once

#include <map>

#include "host/study/methods.hpp"
#include "host/units/output_units.hpp"

namespace bucklemap::detail {

/// Returns the kind of unit of an output or a parameter, by its name.
UnitKind unit_kind_of(std::string_view name);

/// Puts a study's results in their units.
struct ResultUnits : OutputUnits {
  /// False if the section is given by ratios, so that its lengths are in web widths.
  bool has_dimensions = true;
  /// These are the parameters' kinds of unit. Those that are outputs too stay in the system's
  /// units.
  std::map<std::string, UnitKind, std::less<>> parameter_kinds = {};

  /// As `unit_kind_of`, and it knows the variables.
  UnitKind kind_of(std::string_view output) const;

  /// The name of an output's unit, or nothing.
  std::string of_output(std::string_view name) const;
  /// Returns the name of a parameter's unit, which is always the system's.
  std::string of_parameter(const Parameter& parameter) const;

  /// The model, with its outputs in the chosen units.
  std::unique_ptr<Model> converting(std::unique_ptr<Model> model) const;
  /// Converts and labels a table that is in the system's units, and has no labels yet.
  ResultTable converting(ResultTable table) const;

 private:
  bool can_have_unit(const UnitKind& kind) const;
  std::string in_system(const UnitKind& kind) const;
};

}  // namespace bucklemap::detail
