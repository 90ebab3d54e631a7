#pragma once

#include <bit>

#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/formula.hpp>

namespace bucklemap::detail {

/// Returns the status that a requirement gives a point. Sides that differ by rounding alone are
/// equal, so that 21 <= 0.7*30 holds. Where a side is NaN, the point is bad input.
BUCKLEMAP_INLINE Status compare_sides(double lesser, double greater, bool is_strict) {
  const double rounding = 1e-13 * min(abs(lesser), abs(greater));
  if (is_strict ? greater - lesser > rounding : lesser - greater <= rounding) return Status::ok;
  return lesser - greater <= infinity ? Status::excluded : Status::bad_input;
}

/// A config's formulas and requirements, in the form in which a GPU applies them to each point. It
/// borrows its tables.
struct PointRules {
  /// A formula is a run of `steps`.
  struct Run {
    std::size_t first, count;
  };
  struct Derivation {
    Run formula;
    std::size_t parameter;
    /// The parameter must lie in this range, ends included.
    double low, high;
    bool is_whole;
  };
  struct Requirement {
    Run lesser, greater;
    bool is_strict;
  };

  std::span<const FormulaStep> steps;
  /// Each comes after those that it needs.
  std::span<const Derivation> derivations;
  std::span<const Requirement> requirements;

  template <class Visit>
  void for_each_table(const Visit& visit) {
    visit(steps);
    visit(derivations);
    visit(requirements);
  }

  BUCKLEMAP_INLINE void derive(std::span<double> point) const {
    for (const Derivation& each : derivations) point[each.parameter] = value(each.formula, point);
  }

  /// The status is `ok` for a point that is to be solved. Its formulas must have been derived.
  BUCKLEMAP_INLINE Status status_of(std::span<const double> point) const {
    Status status = Status::ok;
    for (const auto& [formula, parameter, low, high, is_whole] : derivations) {
      const double x = point[parameter];
      if (!(x >= low && x <= high) || (is_whole && x != floor(x))) status = Status::bad_input;
    }
    for (const auto& [lesser, greater, is_strict] : requirements) {
      const Status own = compare_sides(value(lesser, point), value(greater, point), is_strict);
      if (own == Status::excluded) return own;
      if (own != Status::ok) status = own;
    }
    return status;
  }

 private:
  BUCKLEMAP_OUTLINE double value(const Run& formula, std::span<const double> point) const {
    return evaluate<double>(steps.subspan(formula.first, formula.count),
                            [&](std::size_t parameter) { return point[parameter]; });
  }
};

/// The ratio of two units, to 64 bits, as the sum of two doubles.
struct UnitFactor {
  double high = 1, low = 0;

  /// The product is rounded to 64 bits and then to a double, as a `long double`'s is. So a column
  /// has the same bits as a lone value that `converted` gives.
  BUCKLEMAP_INLINE double times(double value) const {
    constexpr std::uint64_t exponent_bits = 0x7FF0'0000'0000'0000;
    const double product = value * high;
    if (!(abs(product) < infinity)) return number_or_nan(true, product);
    const double rest = std::fma(value, low, std::fma(value, high, -product));
    // Adding this, and taking it away again, rounds the rest to the product's 64th bit.
    const double shift =
        0x1.8p-11 * std::bit_cast<double>(std::bit_cast<std::uint64_t>(product) & exponent_bits);
    return product + ((rest + shift) - shift);
  }
};

}  // namespace bucklemap::detail
