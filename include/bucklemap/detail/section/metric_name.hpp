#pragma once

#include <cstdint>

#include <bucklemap/detail/section/sfia_name.hpp>

namespace bucklemap::detail {

/// The parts of a name such as C200x70x20x2, which are outside dimensions in mm.
struct MetricName {
  enum class Style : std::uint8_t { lipped_channel, lipped_zed, channel };

  /// The inside radius over the thickness, where no radius is given. It is that of most SFIA studs.
  static constexpr double usual_radius = 1.5;
  /// Each size is a whole number of steps, and is under its span.
  static constexpr std::int64_t width_span = 10'000, lip_span = 1000, thickness_span = 20'000;
  /// The number of every metric name is above this, and that of every SFIA name is below it.
  static constexpr std::int64_t style_unit = width_span * width_span * lip_span * thickness_span;

  Style style = Style::lipped_channel;
  /// In tenths of a mm.
  std::int64_t web = 0, flange = 0, lip = 0;
  /// In thousandths.
  std::int64_t thickness = 0;

  /// As a parameter holds it. A double holds it exactly.
  double number() const {
    return static_cast<double>((static_cast<std::int64_t>(style) + 1) * style_unit +
                               ((web * width_span + flange) * lip_span + lip) * thickness_span +
                               thickness);
  }

  BUCKLEMAP_INLINE static bool may_be(double number) {
    return number > static_cast<double>(style_unit) && number < static_cast<double>(4 * style_unit);
  }

  /// Splits a number that `may_be` a name into its sizes.
  BUCKLEMAP_INLINE static MetricName digits_of(double number) {
    const auto whole = static_cast<std::int64_t>(number);
    const std::int64_t widths = whole / thickness_span / lip_span;
    return {static_cast<Style>(whole / style_unit - 1), widths / width_span % width_span,
            widths % width_span, whole / thickness_span % lip_span, whole % thickness_span};
  }
};

/// What a designation gives: outside dimensions, and the inside radius.
struct NamedSizes {
  /// They differ in their units or in their symmetry, so a study must know which it may meet.
  enum Kind : std::uint8_t { sfia = 1, metric_channel = 2, metric_zed = 4 };

  double web, flange, lip, thickness, radius;
  Kind kind;

  /// `inch` is in the units that are wanted.
  BUCKLEMAP_OUTLINE static NamedSizes of(double number, double inch) {
    if (!MetricName::may_be(number)) {
      const auto [web, flange, lip, t, radius] = SfiaName::digits_of(number).sizes();
      return {web * inch, flange * inch, lip * inch, t * inch, radius * inch, sfia};
    }
    const MetricName name = MetricName::digits_of(number);
    const auto size = [inch](std::int64_t steps, double to_a_mm) {
      return static_cast<double>(steps) / to_a_mm * (inch / 25.4);
    };
    const double t = size(name.thickness, 1000);
    return {size(name.web, 10),
            size(name.flange, 10),
            size(name.lip, 10),
            t,
            MetricName::usual_radius * t,
            name.style == MetricName::Style::lipped_zed ? metric_zed : metric_channel};
  }
};

}  // namespace bucklemap::detail
