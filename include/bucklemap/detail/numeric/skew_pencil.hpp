#pragma once

// The lowest root of a sparse Hermitian pencil, whose imaginary part is all the load's: theory
// (12.2). Every lane has the same pencil, at a wave of its own.

#include <cstdint>
#include <span>

#include <bucklemap/detail/numeric/lowest_root.hpp>
#include <bucklemap/detail/numeric/scaled.hpp>

namespace bucklemap::detail {

/// The lower triangle of K(θ) + i · load · θ · H, by columns, with room for all that its
/// elimination fills in. It borrows its tables.
struct SkewPencil {
  /// The first four are the coefficients of the powers of θ in K.
  struct Entry {
    double constant = 0, linear = 0, quadratic = 0, quartic = 0, skew = 0;
  };

  std::span<const Entry> entries;
  /// Each column begins at this entry, which is its diagonal. The last is where they all end.
  std::span<const int> starts;
  /// These are the entries that the elimination changes, in turn. Each column has one for each
  /// pair of its rows, with the earlier row slowest.
  std::span<const int> targets;
  /// The load does no work on so many of the first unknowns.
  int unloaded = 0;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  int entry_count() const { return static_cast<int>(entries.size()); }
  int scratch_count() const { return 3 * entry_count(); }
};

/// Factors such a pencil as L D Lᴴ, in scratch space. The pivots' signs count its roots.
template <class Memory>
class SkewFactors {
  using Real = typename Memory::Real;

 public:
  /// The unknowns that the load does not act on are eliminated here, once for all trials.
  SkewFactors(const SkewPencil& pencil, const Memory& memory, const Real& theta)
      : pencil_(pencil), memory_(memory), theta_(theta), loaded_targets_(pencil.targets.data()) {
    const Real theta2 = square(theta);
    for (int at = 0; at < pencil.entry_count(); ++at) {
      const SkewPencil::Entry& entry = pencil.entries[at];
      memory.write(at, entry.constant + theta * entry.linear +
                           theta2 * (entry.quadratic + theta2 * entry.quartic));
    }
    for (int column = 0; column < pencil.unloaded; ++column) eliminate_unloaded(column);
  }

  BUCKLEMAP_OUTLINE Probe<Real> probe(const Real& load) {
    const Memory memory = memory_;
    const Real work = load * theta_;
    const SkewPencil::Entry* const entries = pencil_.entries.data();
    for (int at = pencil_.starts[pencil_.unloaded], end = pencil_.entry_count(),
             place = place_of(at);
         at < end; ++at, place += 2) {
      memory.write(place, memory.read(at));
      memory.write(place + 1, work * entries[at].skew);
    }
    Scaled<Real> determinant;
    Mask<Real> stable = holds_unloaded_;
    const int* targets = loaded_targets_;
    for (int column = pencil_.unloaded; column < pencil_.size(); ++column) {
      const Real pivot = eliminate(column, targets);
      determinant.multiply(pivot);
      stable = stable && pivot > 0.0;
    }
    if (!is_scaled_) exponent_ = determinant.exponent;
    is_scaled_ = true;
    return {determinant.with_exponent(exponent_), stable};
  }

  /// After a probe, these give the entries of L D. An unloaded column's are real.
  Real real_part(int column, int at) const {
    return memory_.read(column < pencil_.unloaded ? at : place_of(at));
  }
  Real imaginary_part(int column, int at) const {
    return column < pencil_.unloaded ? Real(0.0) : memory_.read(place_of(at) + 1);
  }

 private:
  /// A loaded entry has its real part here, and its imaginary part next.
  int place_of(int entry) const { return pencil_.entry_count() + 2 * entry; }

  void eliminate_unloaded(int column) {
    const Memory memory = memory_;
    const int end = pencil_.starts[column + 1];
    const Real pivot = memory.read(pencil_.starts[column]);
    holds_unloaded_ = holds_unloaded_ && pivot > 0.0;
    const Real inverse = 1.0 / pivot;
    const int* targets = loaded_targets_;
    for (int earlier = pencil_.starts[column] + 1; earlier < end; ++earlier) {
      const Real factor = memory.read(earlier) * inverse;
      for (int later = earlier; later < end; ++later) {
        const int target = *targets++;
        memory.write(target, memory.read(target) - memory.read(later) * factor);
      }
    }
    loaded_targets_ = targets;
  }

  /// Returns the pivot.
  Real eliminate(int column, const int*& targets) const {
    const Memory memory = memory_;
    const int first = place_of(0);
    const int start = place_of(pencil_.starts[column]);
    const int end = place_of(pencil_.starts[column + 1]);
    const Real pivot = memory.read(start);
    const Real inverse = 1.0 / pivot;
    for (int earlier = start + 2; earlier < end; earlier += 2) {
      const Real x = memory.read(earlier) * inverse;
      const Real y = memory.read(earlier + 1) * inverse;
      for (int later = earlier; later < end; later += 2) {
        const int target = first + 2 * *targets++;
        const Real a = memory.read(later);
        const Real b = memory.read(later + 1);
        memory.write(target, memory.read(target) - a * x - b * y);
        memory.write(target + 1, memory.read(target + 1) - b * x + a * y);
      }
    }
    return pivot;
  }

  const SkewPencil& pencil_;
  Memory memory_;
  Real theta_;
  const int* loaded_targets_;
  Mask<Real> holds_unloaded_ = Real(0.0) < 1.0;
  /// The first trial's determinant sets the scale of the others.
  bool is_scaled_ = false;
  Real exponent_{0.0};
};

/// Finds the pencil's lowest root at each row's wave. Its tables are the host's, so it runs on a
/// CPU.
struct SkewPencilKernel {
  /// The root is first sought within the share `miss` of `guess`.
  enum Input : unsigned char { theta, guess, miss, inputs };
  /// The root is 0 if the pencil is unstable with no load, and NaN if it was not found.
  enum Output : unsigned char { root, stable_to, outputs };
  /// A root above this is given as this.
  static constexpr double highest = 1e3;

  SkewPencil pencil;
  double tolerance;
  /// Whether a stress that is held may buckle it with no load.
  bool is_prestressed;

  template <class Point>
  void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(theta));
    const auto input = [&](Input column) { return select(valid, point.input(column), Real(1.0)); };
    SkewFactors factors(pencil, point.scratch(), input(theta));
    Mask<Real> holds = valid;
    if (is_prestressed) holds = holds && factors.probe(Real(0.0)).stable;
    const RootSearch<Real> search{Real(1e-30), Real(2 * highest), input(guess),
                                  input(miss) * input(guess), 1.1 + 4.0 * input(miss)};
    const Root<Real> found = lowest_root<Real>(
        [&factors](const Real& load) { return factors.probe(load); }, search, tolerance, holds);
    const Real value = select(found.stable_to >= highest, Real(highest), found.value);
    point.output(root, select(holds, value, Real(0.0)));
    point.output(stable_to, select(holds, found.stable_to, Real(0.0)));
  }
};

}  // namespace bucklemap::detail
