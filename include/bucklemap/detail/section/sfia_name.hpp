#pragma once

#include <array>
#include <cstdint>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// The parts of a name such as 600S162-54 (50), and the sizes that the SFIA's rules give it.
struct SfiaName {
  enum class Style : std::uint8_t { stud, track, channel };

  /// Outside dimensions, in inches. The radius is inside.
  struct Sizes {
    double web, flange, lip, thickness, radius;
  };
  struct Tabled {
    int key;
    double inches;
  };
  static constexpr std::array<Tabled, 9> thickness_by_mils() {
    return {{{18, 0.0188},
             {27, 0.0283},
             {30, 0.0312},
             {33, 0.0346},
             {43, 0.0451},
             {54, 0.0566},
             {68, 0.0713},
             {97, 0.1017},
             {118, 0.1242}}};
  }
  static constexpr std::array<Tabled, 7> stud_lip_by_flange() {
    return {{{125, 0.188},
             {137, 0.375},
             {162, 0.5},
             {200, 0.625},
             {250, 0.625},
             {300, 0.625},
             {350, 1.0}}};
  }

  /// In hundredths of an inch, as the name has them.
  int depth = 0;
  Style style = Style::stud;
  int flange = 0;
  int mils = 0;
  /// The yield stress in ksi, or 0 if the name has none.
  int grade = 0;

  /// As a parameter holds it.
  double number() const {
    return (((static_cast<int>(style) * 1e4 + depth) * 1e3 + flange) * 1e3 + mils) * 1e3 + grade;
  }
  /// Takes the digits of any number, whether or not it stands for a name.
  BUCKLEMAP_INLINE static SfiaName digits_of(double number) {
    const auto whole = static_cast<std::int64_t>(number > 0 && number < 3e13 ? number : 0);
    const auto digits = [whole](double unit, int span) {
      return static_cast<int>(whole / static_cast<std::int64_t>(unit) % span);
    };
    return {digits(1e9, 10'000), static_cast<Style>(digits(1e13, 3)), digits(1e6, 1000),
            digits(1e3, 1000), digits(1, 1000)};
  }

  /// From hundredths, where the endings 12, 37, 62 and 87 stand for eighths.
  BUCKLEMAP_INLINE static double inches(int hundredths) {
    return floor(hundredths * 0.08 + 0.5) / 8;
  }

  /// One that is not in the tables is NaN.
  BUCKLEMAP_INLINE Sizes sizes() const {
    const double t = look_up(thickness_by_mils(), mils);
    const double radius = max(1.5 * t, 3.0 / 32 - t / 2);
    // A track's depth is that of the stud that fits inside it.
    return {inches(depth) + (style == Style::track ? 2 * t + radius : 0), inches(flange),
            style == Style::stud ? look_up(stud_lip_by_flange(), flange) : 0, t, radius};
  }

 private:
  template <std::size_t Count>
  BUCKLEMAP_INLINE static double look_up(const std::array<Tabled, Count>& table, int key) {
    for (const Tabled& entry : table) {
      if (entry.key == key) return entry.inches;
    }
    return not_a_number;
  }
};

}  // namespace bucklemap::detail
