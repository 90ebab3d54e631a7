// Whether the walls of a section run into each other.
#pragma once

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// Why a section cannot be made at one point.
struct Misfit {
  enum class Kind : std::uint8_t {
    none,
    /// The leg or the wall `first` has no room for its corners.
    too_narrow,
    /// It meets `second`.
    crossing,
    /// The designation is not of a kind that was foreseen.
    unforeseen_name,
  };

  Kind kind = Kind::none;
  std::size_t first = 0, second = 0;

  BUCKLEMAP_INLINE explicit operator bool() const { return kind != Kind::none; }
};

template <class Number>
BUCKLEMAP_INLINE Vector2<double> value_of(const Vector2<Number>& place) {
  return {value_of(place.x), value_of(place.y)};
}

/// The upright rectangle that holds some points.
struct Bounds {
  Vector2<double> low{infinity, infinity}, high{-infinity, -infinity};

  BUCKLEMAP_INLINE void include(const Vector2<double>& place) {
    low = {min(low.x, place.x), min(low.y, place.y)};
    high = {max(high.x, place.x), max(high.y, place.y)};
  }
  BUCKLEMAP_INLINE bool is_clear_of(const Bounds& other, double slack) const {
    return max(max(low.x - other.high.x, other.low.x - high.x),
               max(low.y - other.high.y, other.low.y - high.y)) > slack;
  }
};

/// The mid-line of a straight wall.
struct WallLine {
  Vector2<double> start, end;

  /// Whether `other` reaches this anywhere but at this one's ends.
  BUCKLEMAP_INLINE bool is_reached_by(const WallLine& other, double slack) const {
    const double width = sqrt(dot(end - start, end - start));
    if (!(width > slack)) return false;
    // In this wall's own axes, where it runs from 0 to `width` along x.
    const Vector2<double> axis = (1 / width) * (end - start);
    const Vector2<double> p = (other.start - start).seen_from(axis);
    const Vector2<double> q = (other.end - start).seen_from(axis);
    const bool starts_on_line = abs(p.y) < slack;
    const bool ends_on_line = abs(q.y) < slack;
    if (starts_on_line && ends_on_line)
      return min(max(p.x, q.x), width) - max(min(p.x, q.x), 0.0) > slack;
    if (!starts_on_line && !ends_on_line && p.y * q.y > 0) return false;
    const double crossing = starts_on_line ? p.x
                            : ends_on_line ? q.x
                                           : p.x + (q.x - p.x) * p.y / (p.y - q.y);
    return crossing > slack && crossing < width - slack;
  }

  /// Whether they cross, overlap or touch. End to end does not count.
  BUCKLEMAP_OUTLINE bool meets(const WallLine& other, double slack) const {
    return is_reached_by(other, slack) || other.is_reached_by(*this, slack);
  }
};

}  // namespace bucklemap::detail
