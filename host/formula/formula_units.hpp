// The units of a formula, where it has some of its own or those of the input are mixed.
#pragma once

#include <span>

#include "host/formula/formula.hpp"
#include "host/units/unit_system.hpp"

namespace bucklemap::detail {

/// What a formula measures, as powers of force and of length.
struct Powers {
  enum class Known : std::uint8_t {
    surely,
    /// It could be anything, as a variable with no unit could.
    not_at_all,
    /// It adds or compares unlike things, so its value depends on the system of units.
    unlike
  };

  Known known = Known::surely;
  double force = 0, length = 0;

  /// Without a kind, nothing is known.
  static Powers of(const std::optional<UnitKind>& kind);
  /// Nothing unless they are known, and whole.
  std::optional<UnitKind> kind() const;
  /// Returns the powers of a sum or a comparison with another.
  Powers beside(const Powers& other) const;
};

/// A number with no unit counts as a plain one. `of_names` has those of each name.
Powers powers_of(const WrittenFormula& formula, std::span<const Powers> of_names);

/// Refuses a text whose units are unlike, and says why they matter. A bare number is otherwise in
/// the system's units, so call it only where that is in doubt.
void require_like_units(const Powers& powers, std::string_view text, std::string_view place,
                        const UnitSystem& system);

/// With each of its amounts as a number in the system.
Formula in_system(const WrittenFormula& formula, const UnitSystem& system, std::string_view place);

}  // namespace bucklemap::detail
