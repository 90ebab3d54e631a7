#pragma once

#include <bucklemap/solver.hpp>

#include "host/config/keys.hpp"
#include "host/section/loading.hpp"
#include "host/section/supports.hpp"
#include "kernels/columns.hpp"

namespace bucklemap::detail {

/// The factors that turn a critical strain, the peak compression over E, into each output.
enum class Reading : std::uint8_t { k, load_factor, stress, resultant };
inline constexpr std::size_t reading_count = 4;

/// A member's geometry and load at one point.
template <class Number>
struct LoadedSection {
  Section<Number> section;
  AreaMoments<Number> moments;
  Number size, length, modulus, peak_stress;
  std::array<Number, reading_count> factors;

  const Number& factor(Reading reading) const {
    return factors.at(static_cast<std::size_t>(reading));
  }
};

/// What the methods for any section read alike: geometry, load, supports, material and length.
struct Member {
  /// Half-waves that can be solved, in section sizes.
  static constexpr Interval half_wave_range{0.002, 1e4};

  /// Whether the config must give a length, may give one, or has it read elsewhere.
  enum class Length : std::uint8_t { needed, optional, none };

  Member(Parameters& parameters, Length wanted);

  static std::vector<Key> keys();

  /// False if the point has a fault.
  template <class Number>
  bool build(std::span<const Number> point, LoadedSection<Number>& loaded) const;

  /// The same for the section that `loaded` holds already, which may have been altered.
  template <class Number>
  bool load(std::span<const Number> point, LoadedSection<Number>& loaded) const;

  /// The last part of `build`, which is all that is needed where `same_section` holds.
  template <class Number>
  bool set_length(std::span<const Number> point, LoadedSection<Number>& loaded) const {
    loaded.length = loaded.size;
    if (!length) return true;
    loaded.length =
        point[length->parameter] * (length->is_dimension ? Number(1.0) : geometry.web_width(point));
    if (length_by_thickness) loaded.length = loaded.length * geometry.web_slenderness(point);
    return half_wave_range.contains(longest_half_wave(point, loaded));
  }

  /// In section sizes.
  template <class Number>
  Number longest_half_wave(std::span<const Number> point,
                           const LoadedSection<Number>& loaded) const {
    return loaded.length / ((point[*m] < governing ? point[*m] : Number(1.0)) * loaded.size);
  }

  /// Whether a row differs from the one before in nothing but the length and m.
  bool same_section(const Columns& parameters, std::size_t row) const;

  std::optional<Fault> fault(std::span<const double> point) const;

  /// One that the section, its stress and its supports have at every point.
  SectionSymmetry usable_symmetry() const;

  /// The outputs that the given keys allow, the main one first.
  std::vector<std::pair<Reading, Output>> readings() const;

  Geometry geometry;
  Loading loading;
  std::vector<Support> supports;
  OptionalParameter modulus;
  std::size_t nu;
  std::optional<Measure> length;
  /// `length` is then NASA's t ℓ / a², with a the web.
  bool length_by_thickness = false;
  OptionalParameter m;
  bool reports_properties = false;
};

}  // namespace bucklemap::detail
