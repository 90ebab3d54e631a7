#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <bucklemap/detail/section/sfia_name.hpp>

namespace bucklemap::detail {

/// An SFIA name, such as 600S162-54 (50).
struct Designation : SfiaName {
  /// As people type it. Refuses what the rules cannot decode, and suggests the nearest name.
  static Designation read(std::string_view text, std::string_view place);
  /// Names between commas, where `studs` and `tracks` stand for all those of the catalogue, and a
  /// pattern such as `600S*` for those that fit it.
  static std::vector<Designation> read_all(std::string_view text, std::string_view place);
  /// Whether the text may stand for several names.
  static bool is_group(std::string_view text);
  /// Whether the text has the form of one name, right or wrong.
  static bool has_form(std::string_view text);

  static std::optional<Designation> of_number(double number);

  std::string name() const;
};

}  // namespace bucklemap::detail
