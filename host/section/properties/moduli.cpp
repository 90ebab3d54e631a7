#include "host/section/properties/moduli.hpp"

#include <boost/math/tools/minima.hpp>

#include <span>

namespace bucklemap::detail {
namespace {

/// One end of a wall, with the direction into the wall.
struct WallEnd {
  Vector2<double> place, inwards;
  double thickness;
};

std::vector<WallEnd> wall_ends(const Section<double>& section) {
  std::vector<WallEnd> ends;
  const double sliver = 1e-9 * section.size();
  for (const auto& wall : section.walls) {
    const double width = section.width(wall);
    if (width < sliver) continue;
    ends.push_back({section.nodes[wall.from], (1 / width) * section.span(wall), wall.thickness});
    ends.push_back({section.nodes[wall.to], (-1 / width) * section.span(wall), wall.thickness});
  }
  return ends;
}

/// The corners of each wall, and the outer tip of each sharp bend.
std::vector<Vector2<double>> outer_fibres(const Section<double>& section) {
  const std::vector<WallEnd> ends = wall_ends(section);
  std::vector<Vector2<double>> fibres;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const auto& [place, inwards, t] = ends[i];
    const Vector2<double> across{-inwards.y * t / 2, inwards.x * t / 2};
    fibres.insert(fibres.end(), {place + across, place - across});
    for (const WallEnd& other : std::span(ends).first(i)) {
      const double sine = abs(cross(inwards, other.inwards));
      const Vector2<double> gap = other.place - place;
      if (sine < 0.5 || dot(gap, gap) > square(1e-6 * t)) continue;
      fibres.push_back(place - (0.5 / sine) * (other.thickness * inwards + t * other.inwards));
    }
  }
  return fibres;
}

/// ∫|`level` − `normal` · place| dA. A wall counts as its mid-line, but as solid where that is
/// within its own thickness of the level, so that a wall on the neutral axis adds its b t²/4.
class DistanceMoment {
 public:
  DistanceMoment(const Section<double>& section, const Vector2<double>& normal) {
    bands_.reserve(section.walls.size());
    for (const auto& wall : section.walls) {
      const double width = section.width(wall);
      if (width == 0) continue;
      const double start = dot(normal, section.nodes[wall.from]);
      const double end = dot(normal, section.nodes[wall.to]);
      const double through = wall.thickness * abs(cross(normal, section.span(wall))) / width;
      bands_.push_back(
          {width * wall.thickness, (start + end) / 2, max(abs(end - start), through) / 2});
    }
  }

  double about(double level) const {
    double sum = 0;
    for (const auto& [area, middle, reach] : bands_) {
      const double distance = abs(middle - level);
      sum +=
          area * (distance >= reach ? distance : (square(distance) + square(reach)) / (2 * reach));
    }
    return sum;
  }

 private:
  /// A wall's area is spread evenly over this reach to each side of its middle.
  struct Band {
    double area, middle, reach;
  };
  std::vector<Band> bands_;
};

template <class Function>
double least_value(const Function& convex, double low, double high) {
  return boost::math::tools::brent_find_minima(convex, low, high, 26).second;
}

}  // namespace

double elastic_modulus(const Section<double>& section, const Vector2<double>& centroid,
                       const Vector2<double>& gradient) {
  double peak = 0;
  for (const Vector2<double>& fibre : outer_fibres(section))
    peak = max(peak, abs(dot(gradient, fibre - centroid)));
  return 1 / peak;
}

/// Each place of the neutral axis is a mechanism, and the true one takes the least moment.
double plastic_modulus(const Section<double>& section, const Vector2<double>& side,
                       bool restrained) {
  const Vector2<double> centroid = area_moments(section).centroid;
  const double size = section.size();
  const auto at_tilt = [&](double angle) {
    const Vector2<double> normal = side.plus(std::tan(angle), {-side.y, side.x});
    const double reach = size * sqrt(2 * dot(normal, normal));
    const DistanceMoment moment(section, normal);
    const auto at_offset = [&](double offset) {
      return moment.about(dot(normal, centroid) + offset * reach);
    };
    return least_value(at_offset, -1, 1);
  };
  return restrained ? at_tilt(0) : min(at_tilt(0), least_value(at_tilt, -1.57, 1.57));
}

}  // namespace bucklemap::detail
