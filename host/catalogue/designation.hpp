#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <bucklemap/detail/section/metric_name.hpp>

namespace bucklemap::detail {

/// Which kinds of name some designations are of, as a set of `NamedSizes::Kind`s.
struct NameKinds {
  unsigned set = 0;

  /// Finds the kinds of names between commas, right or wrong.
  static NameKinds of(std::string_view text);

  bool has(NamedSizes::Kind kind) const { return (set & kind) != 0; }
  bool has_metric() const { return has(NamedSizes::metric_channel) || has(NamedSizes::metric_zed); }
};

/// An SFIA name, such as 600S162-54 (50), or a metric one, such as C200x70x20x2.
struct Designation {
  /// It is all zeros beside a metric name.
  SfiaName sfia;
  std::optional<MetricName> metric = {};

  /// As people type it. Refuses what the rules cannot decode, and suggests the nearest name.
  static Designation read(std::string_view text, std::string_view place);
  /// Names between commas, where `studs` and `tracks` stand for all those of the catalogue, and a
  /// pattern such as `600S*` for those that fit it.
  static std::vector<Designation> read_all(std::string_view text, std::string_view place);
  /// Whether the text may stand for several names.
  static bool is_group(std::string_view text);
  /// Whether the text has the form of one name, right or wrong.
  static bool has_form(std::string_view text);
  /// Whether the text has that form, or is a group that stands for some names.
  static bool can_read(std::string_view text);

  static std::optional<Designation> of_number(double number);
  /// The yield stress in ksi that the number of a valid name holds, or 0. It checks nothing.
  static int grade_of(double number) {
    return MetricName::may_be(number) ? 0 : SfiaName::digits_of(number).grade;
  }

  std::string name() const;
  /// As a parameter holds it.
  double number() const { return metric ? metric->number() : sfia.number(); }
  /// `inch` is in the units that are wanted.
  NamedSizes sizes(double inch) const { return NamedSizes::of(number(), inch); }
};

}  // namespace bucklemap::detail
