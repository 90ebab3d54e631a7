#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bucklemap::detail {

/// An SFIA name, such as 600S162-54 (50).
struct Designation {
  enum class Style : std::uint8_t { stud, track, channel };

  /// Outside dimensions, in inches. The radius is inside.
  struct Sizes {
    double web, flange, lip, thickness, radius;
  };

  /// In hundredths of an inch, as the name has them.
  int depth = 0;
  Style style = Style::stud;
  int flange = 0;
  int mils = 0;
  /// The yield stress in ksi, or 0 if the name has none.
  int grade = 0;

  /// As people type it. Refuses what the rules cannot decode, and suggests the nearest name.
  static Designation read(std::string_view text, std::string_view place);
  /// Names between commas, where `studs` and `tracks` stand for all those of the catalogue.
  static std::vector<Designation> read_all(std::string_view text, std::string_view place);
  /// Whether the text has the form of one name, right or wrong.
  static bool has_form(std::string_view text);

  /// As a parameter holds it.
  double number() const;
  static std::optional<Designation> of_number(double number);

  std::string name() const;
  Sizes sizes() const;
};

}  // namespace bucklemap::detail
