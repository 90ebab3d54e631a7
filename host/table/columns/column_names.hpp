#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/config/variables.hpp"

namespace bucklemap::detail {

struct ColumnName {
  /// The config key that the heading names, or empty.
  std::string key;
  /// As it was typed, in brackets or at the end. It may not be a unit at all.
  std::string unit;
  /// The heading without that.
  std::string name;
  /// It is a symbol such as Fy, and not the key's own name.
  bool is_symbol = false;
  /// By --column, which may also have left it with no key.
  bool is_assigned = false;
};

/// Tells which key a heading names.
class ColumnNames {
 public:
  /// Each of `assigned` is "Height=length", "Height=length (ft)", or "Height=" for no key.
  explicit ColumnNames(const std::vector<std::string>& assigned = {},
                       std::vector<Variable> variables = {});

  /// Allows any letter case, spaces or hyphens for underscores, Greek letters, the usual symbols,
  /// and a unit, as in "length (ft)", "Pu [kN]" and "Length_ft".
  ColumnName read(std::string_view heading) const;
  bool knows(std::string_view heading) const { return !read(heading).key.empty(); }

  /// As `Config::is_parameter`, and so is each variable.
  bool is_parameter(std::string_view key) const;
  /// That of a column's numbers, by its key.
  UnitKind kind_of(const ColumnName& column) const;

  /// Refuses a --column that names none of these.
  void check_assigned(const std::vector<std::string>& headings) const;

 private:
  struct Assignment {
    std::string heading;
    ColumnName as;

    bool fits(std::string_view other) const;
  };

  ColumnName read_unassigned(std::string_view heading) const;

  std::vector<Variable> variables_;
  std::vector<Assignment> assigned_;
};

}  // namespace bucklemap::detail
