#pragma once

#include <bucklemap/detail/channel/channel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>
#include <bucklemap/detail/section/drawn_shape.hpp>
#include <bucklemap/detail/section/folded_shape.hpp>
#include <bucklemap/detail/section/stress_pattern.hpp>
#include <bucklemap/detail/section/wall_materials.hpp>

namespace bucklemap::detail {

/// The factors that turn a critical strain, the peak compression over E, into each output. The
/// last is for the kernel's circular frequency.
enum class Reading : std::uint8_t { k, load_factor, stress, resultant, frequency };
inline constexpr std::size_t reading_count = 5;

/// A member's geometry and load at one point.
template <class Number, template <class...> class List = std::vector>
struct LoadedSection {
  Section<Number, List> section;
  AreaMoments<Number> moments;
  /// `modulus` is the E of a strain, and `coupling` is as `SectionProblem::nu`.
  Number size, length, modulus, coupling, peak_stress;
  std::array<Number, reading_count> factors;
  /// Room for a folded shape to work in.
  List<Leg<Number>> legs;

  BUCKLEMAP_INLINE const Number& factor(Reading reading) const {
    return factors[static_cast<std::size_t>(reading)];
  }
};

/// Which of the user's parameters are a member's material and length.
struct MemberParameters {
  /// Half-waves that can be solved, in section sizes.
  static constexpr Interval half_wave_range{0.002, 1e4};

  std::optional<std::size_t> modulus;
  std::size_t nu = 0;
  std::optional<Measure> length;
  /// `length` is then NASA's t ℓ / a², with a the web.
  bool length_by_thickness = false;
  std::optional<std::size_t> m;
  std::optional<std::size_t> density;
  /// The peak compression that is held while it vibrates, or is sheared.
  std::optional<std::size_t> prestress;
};

/// From a point's parameters to its loaded section. It borrows its tables.
struct MemberForm : MemberParameters {
  /// One or the other is used.
  FoldedShape folded;
  DrawnShape drawn;
  StressPattern pattern;
  WallMaterials materials;

  BUCKLEMAP_INLINE bool is_custom() const { return !drawn.places.empty(); }
  BUCKLEMAP_INLINE bool has_web() const { return !is_custom() && !folded.sheet_thickness; }

  /// Plane sections stay plane, so each material takes stress in proportion to its modulus. The
  /// nodal stresses are then those of the main material.
  BUCKLEMAP_INLINE bool has_equal_strain() const {
    return !materials.kind_of_wall.empty() && pattern.kind != StressPattern::Kind::nodal;
  }

  /// A wall's stress over that at its nodes.
  template <class Number>
  BUCKLEMAP_INLINE Number modular_ratio(std::span<const Number> point, std::size_t wall) const {
    return has_equal_strain() ? point[materials.of(wall).modulus] / point[*modulus] : Number(1.0);
  }

  template <class Visit>
  void for_each_table(const Visit& visit) {
    visit(folded.legs);
    visit(folded.steps);
    visit(drawn.corners);
    visit(drawn.moving_arcs);
    visit(drawn.places);
    visit(drawn.walls);
    visit(drawn.tips);
    visit(pattern.nodal);
    visit(materials.kinds);
    visit(materials.kind_of_wall);
  }

  /// False if the point has a fault.
  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE bool build(std::span<const Number> point,
                              LoadedSection<Number, List>& loaded) const {
    const Misfit misfit = is_custom() ? drawn.build(point, loaded.section)
                                      : folded.build(point, loaded.legs, loaded.section);
    return !misfit && load(point, loaded);
  }

  /// Finds the stresses for the section that `loaded` holds already, which may have been altered.
  template <class Number, template <class...> class List>
  BUCKLEMAP_OUTLINE bool load(std::span<const Number> point,
                              LoadedSection<Number, List>& loaded) const {
    Section<Number, List>& section = loaded.section;
    loaded.moments = area_moments(section);
    loaded.size = section.size();
    const Number resultant = has_equal_strain() ? apply_as_strain(point, section)
                                                : pattern.apply(point, loaded.moments, section);
    loaded.peak_stress = has_equal_strain() ? Number(1.0) : section.stress.front();
    for (std::size_t i = 0; i < section.stress.size() && !has_equal_strain(); ++i)
      loaded.peak_stress = max(loaded.peak_stress, section.stress[i]);
    loaded.modulus = modulus ? point[*modulus] : Number(1.0);
    loaded.coupling = point[nu];
    Number k =
        has_web() ? 1.0 / unit_strain(folded.web_slenderness(point), point[nu]) : Number(0.0);
    if (!materials.kinds.empty()) {
      materials.find_extremes(point, loaded.modulus, loaded.coupling);
      k = k * loaded.modulus / point[*modulus];
    }

    const Number load_factor = loaded.modulus / loaded.peak_stress;
    const Number cycles =
        density ? sqrt(loaded.modulus / point[*density]) / (2 * pi * loaded.size) : Number(0.0);
    loaded.factors = {k, load_factor, loaded.modulus, load_factor * resultant, cycles};
    loaded.length = loaded.size;
    return is_finite(loaded.peak_stress) && is_finite(resultant) &&
           value_of(loaded.coupling) <= MaterialParameters::greatest_coupling &&
           set_length(point, loaded);
  }

  /// The last part of `build`, which is all that a change of the length or of m needs.
  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE bool set_length(std::span<const Number> point,
                                   LoadedSection<Number, List>& loaded) const {
    loaded.length = loaded.size;
    if (!length) return true;
    loaded.length =
        point[length->parameter] * (length->is_dimension ? Number(1.0) : folded.web_width(point));
    if (length_by_thickness) loaded.length = loaded.length * folded.web_slenderness(point);
    constexpr Interval range = half_wave_range;
    return range.contains(longest_half_wave(point, loaded));
  }

  /// In section sizes.
  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE Number longest_half_wave(std::span<const Number> point,
                                            const LoadedSection<Number, List>& loaded) const {
    const Number waves = value_of(point[*m]) < governing ? point[*m] : Number(1.0);
    return loaded.length / (waves * loaded.size);
  }

 private:
  /// As the pattern's `apply`, with a greatest stress of 1 in any wall.
  template <class Number, template <class...> class List>
  BUCKLEMAP_OUTLINE Number apply_as_strain(std::span<const Number> point,
                                           Section<Number, List>& section) const {
    const auto transformed = [&](std::size_t wall, const Number& area) {
      return area * modular_ratio(point, wall);
    };
    const Number resultant = pattern.apply(point, weighted_moments(section, transformed), section);
    Number peak(0.0);
    for (std::size_t i = 0; i < section.walls.size(); ++i) {
      const auto& wall = section.walls[i];
      peak = max(peak,
                 modular_ratio(point, i) * max(section.stress[wall.from], section.stress[wall.to]));
    }
    for (Number& stress : section.stress) stress = stress / peak;
    return resultant / peak;
  }
};

}  // namespace bucklemap::detail
