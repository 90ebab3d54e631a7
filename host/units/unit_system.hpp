#pragma once

#include <span>
#include <vector>

#include "host/units/amount.hpp"
#include "host/units/steel_units.hpp"

namespace bucklemap::detail {

/// One number of the input, which speaks for any others of its key with the same unit.
struct GivenAmount {
  std::string key;
  std::string place;
  UnitKind kind;
  /// Its number is NaN if it is not known yet.
  Amount amount;
  /// Whether it is one of the cross-section's own dimensions.
  bool is_of_section = false;
};

/// The units in which a problem is solved. It may be known in part, or not at all.
class UnitSystem {
 public:
  /// Any consistent set.
  UnitSystem() = default;
  explicit UnitSystem(const SteelUnits& named);

  /// The system of an input that names none. Units that form one consistent set are kept. Others
  /// give way to N_mm or kip_in. Refuses a bare number whose unit is then in doubt.
  static UnitSystem implied_by(std::span<const GivenAmount> given);

  /// Null unless it was named or chosen.
  const SteelUnits* named() const { return named_; }
  /// The same, but also if it is a consistent set that is just that one.
  const SteelUnits* matching() const;

  /// If only in part.
  bool is_known() const { return !bases_.empty(); }
  /// Nothing for a plain number, or if the system does not tell.
  std::optional<Unit> unit_of(const UnitKind& kind) const;

  /// Refuses an amount that cannot be put in this system.
  double number_of(const GivenAmount& given) const;
  /// Whether a number with a dimension and no unit is taken to be in the system already.
  bool takes_bare_numbers() const { return takes_bare_numbers_; }

  /// What was assumed, for the user to see. It may be empty.
  const std::string& notice() const { return notice_; }

 private:
  /// The units of length and force, which fix the rest.
  struct Base {
    Unit length, force;

    Unit unit_of(const UnitKind& kind) const;
    bool makes_sense_of(const GivenAmount& bare, bool checks_stresses) const;
  };

  static const std::vector<Base>& usual_bases();
  static UnitSystem chosen_for(std::span<const GivenAmount> stated);
  void check_bare(std::span<const GivenAmount> bare, std::span<const GivenAmount> stated);

  const SteelUnits* named_ = nullptr;
  /// Each that fits what was stated. Empty if nothing was.
  std::vector<Base> bases_;
  bool takes_bare_numbers_ = true;
  std::string notice_;
};

}  // namespace bucklemap::detail
