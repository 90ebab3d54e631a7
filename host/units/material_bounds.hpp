#pragma once

#include "host/text/doubts.hpp"
#include "host/units/unit_system.hpp"

namespace bucklemap::detail {

/// The Young's moduli and the yield stresses that real materials have. A number outside these is
/// taken to be in another unit than the one that it is read in.
class MaterialBounds {
 public:
  MaterialBounds() = default;
  MaterialBounds(const UnitSystem& system, bool is_steel);

  /// NaN stands for a number that is not given.
  bool hold(double modulus, double yield_stress) const {
    return moduli_.allows(modulus) && yield_stresses_.allows(yield_stress) &&
           yield_strains_.allows(yield_stress / modulus);
  }

  /// A number, and where it was given.
  struct Placed {
    double value;
    std::string place;
  };

  void add_doubts(const Placed& modulus, const Placed& yield_stress, Doubts& doubts) const;

 private:
  struct Span {
    double least = 0;
    double most = std::numeric_limits<double>::infinity();

    /// A number that is not positive is out of its key's range, which has its own message.
    bool allows(double value) const { return !(value > 0) || (value >= least && value <= most); }
  };

  Span moduli_, yield_stresses_, yield_strains_;
  /// This is the unit of stress. It is empty if the system is not known.
  std::string unit_;
  bool is_steel_ = false;
};

}  // namespace bucklemap::detail
