#pragma once

// The lower of the lowest roots of a section's two families of buckles.

#include <bucklemap/detail/exact/condensation/probe.hpp>
#include <bucklemap/detail/numeric/lowest_root.hpp>

namespace bucklemap::detail {

/// Makes one determinant of the two families'. Over their values at the first trial, both are
/// about (root − load) / |root − first|, so the lesser belongs to the lower root.
template <class Real>
class FamilyScale {
 public:
  BUCKLEMAP_INLINE Probe<Real> lesser(const SectionProbe<Real>& here) {
    const auto& [first, second] = here.determinants;
    if (!is_set_) exponents_ = {first.exponent, second.exponent};
    const Real even = first.with_exponent(exponents_.symmetric);
    const Real odd = second.with_exponent(exponents_.antisymmetric);
    if (!is_set_) {
      // A family that is stable where the other has buckled is out of the running.
      const Real aside = select(min(even, odd) < 0.0, Real(1e12), Real(1.0));
      // A trial at the root itself can round to exactly zero.
      const auto scale = [&aside](const Real& first_value) BUCKLEMAP_LAMBDA {
        return select(first_value > 0.0, aside, Real(-1.0)) /
               select(abs(first_value) > 0.0, first_value, Real(-1.0));
      };
      scales_ = {scale(even), scale(odd)};
      is_set_ = true;
    }
    return {min(even * scales_.symmetric, odd * scales_.antisymmetric), here.stable};
  }

 private:
  bool is_set_ = false;
  Families<Real> scales_{};
  Families<Real> exponents_{};
};

/// The cell of a lattice that holds a root, with the trials at its two ends.
template <class Real>
struct RootCell {
  Real low, high;
  SectionProbe<Real> at_low, at_high;

  /// Each trial of a search is nearer to the root than any before it on the same side.
  BUCKLEMAP_INLINE void narrow(const Real& load, const SectionProbe<Real>& here,
                               const Mask<Real>& lanes) {
    const Mask<Real> below = lanes && here.stable;
    const Mask<Real> above = lanes && !here.stable;
    *this = {select(below, load, low), select(above, load, high), select_probe(below, here, at_low),
             select_probe(above, here, at_high)};
  }

  /// Guesses at a root outside the cell, where both trials were on one side of it.
  BUCKLEMAP_INLINE Real extrapolated_root() const {
    const Mask<Real> rises = at_low.stable;
    const auto nearest = [&](const Scaled<Real>& from, const Scaled<Real>& to) BUCKLEMAP_LAMBDA {
      const Real cells = from.value / (from.value - to.with_exponent(from.exponent));
      return select(select_mask(rises, cells > 0.0, cells < 1.0), cells, Real(infinity));
    };
    const Families<Scaled<Real>>&from = at_low.determinants, &to = at_high.determinants;
    const Real cells =
        min(nearest(from.symmetric, to.symmetric), nearest(from.antisymmetric, to.antisymmetric));
    return select(is_finite(cells), clamp(low + cells * (high - low), 0.9 * low, 1.1 * high), low);
  }

  /// Returns the share of the way across at which each family's secant crosses zero. It is infinite
  /// if there is no crossing.
  BUCKLEMAP_INLINE Families<Real> crossings() const {
    const auto crossing = [](const Scaled<Real>& from, const Scaled<Real>& to) BUCKLEMAP_LAMBDA {
      const Real share = from.value / (from.value - to.with_exponent(from.exponent));
      return select(share > 0.0 && share <= 1.0, share, Real(infinity));
    };
    const Families<Scaled<Real>>&from = at_low.determinants, &to = at_high.determinants;
    return {crossing(from.symmetric, to.symmetric), crossing(from.antisymmetric, to.antisymmetric)};
  }
  BUCKLEMAP_INLINE Real secant_root() const {
    const Families<Real> shares = crossings();
    return low + (high - low) * min(min(shares.symmetric, shares.antisymmetric), Real(1.0));
  }
};

/// As `lowest_root`, where `probe(load, lanes)` tries both families. In a lane that has a lattice,
/// it finds only the root's `cell`.
template <class Real, class ProbeAt>
BUCKLEMAP_INLINE Root<Real> find_cell(const ProbeAt& probe, RootSearch<Real> search,
                                      const Same<Real>& tolerance, const Lattice<Real>& lattice,
                                      const Mask<Real>& active, RootCell<Real>& cell) {
  // A guess from a shared curve is nearly always next to the root's cell, and then needs no search.
  Mask<Real> open = active;
  if (!any(active && !(search.step < lattice.spacing * search.guess))) {
    const Real first = lattice.nearest(search.guess);
    const SectionProbe<Real> here = probe(first, active);
    const Real step = lattice.least_step() * lattice.spacing * first;
    const Real second = lattice.nearest(first + select(here.stable, step, -step));
    const SectionProbe<Real> there = probe(second, active);
    cell = {min(first, second), max(first, second), select_probe(here.stable, here, there),
            select_probe(here.stable, there, here)};
    open = active && !(cell.at_low.stable && !cell.at_high.stable && cell.at_high.is_number());
    if (!any(open)) return {cell.low, cell.low, active};
    search.guess = select(open, cell.extrapolated_root(), first);
  }

  FamilyScale<Real> scale;
  const auto lesser_at = [&](const Real& load) BUCKLEMAP_LAMBDA {
    const SectionProbe<Real> here = probe(load, open);
    cell.narrow(load, here, open);
    return scale.lesser(here);
  };
  const Real width = select(lattice.applies(), lattice.spacing, tolerance);
  const Root<Real> searched = lowest_root(lesser_at, search, width, open, lattice);
  return select_root(open, searched, {cell.low, cell.low, active});
}

/// Closes in on the root within a cell. Two counts nearly always do it, and `holds(load, lanes,
/// is_first)` makes those.
template <class Real, class ProbeAt, class Count>
BUCKLEMAP_INLINE Root<Real> root_in_cell(const ProbeAt& probe, const Count& holds,
                                         const RootCell<Real>& cell, const Same<Real>& tolerance,
                                         const Mask<Real>& lanes) {
  const Real first = cell.secant_root();
  const Mask<Real> tight = lanes && tolerance < Lattice<Real>::finest;
  if (!any(tight)) return {first, cell.low, lanes};
  const Mask<Real> first_holds = holds(first, tight, true);
  const Real second = first + select(first_holds, tolerance, -tolerance) * (0.9 * first);
  const Mask<Real> second_holds = holds(second, tight, false);
  const Root<Real> closed{first, select(tight, min(first, second), cell.low), lanes};
  const Mask<Real> open = tight && select_mask(first_holds, second_holds, !second_holds);
  if (!any(open)) return closed;

  FamilyScale<Real> scale;
  const Real width = cell.high - cell.low;
  const auto lesser_at = [&](const Real& load)
                             BUCKLEMAP_LAMBDA { return scale.lesser(probe(load, open)); };
  const RootSearch<Real> search{0.9 * cell.low, 1.1 * cell.high, second, 0.01 * width,
                                1.0 + 4.0 * Lattice<Real>::finest};
  return select_root(open, lowest_root(lesser_at, search, tolerance, open), closed);
}

/// Takes both of those steps. With a lattice, all that follows the first depends on the cell alone.
/// So the result has the same bits whatever the guess was: theory, section 18.
template <class Real, class ProbeAt>
BUCKLEMAP_INLINE Root<Real> family_root(const ProbeAt& probe, const RootSearch<Real>& search,
                                        const Same<Real>& tolerance, const Lattice<Real>& lattice,
                                        const Mask<Real>& active) {
  RootCell<Real> cell{};
  const Root<Real> root = find_cell(probe, search, tolerance, lattice, active, cell);
  const Mask<Real> in_cell = active && root.found && lattice.applies();
  if (!any(in_cell)) return root;
  const auto holds = [&](const Real& load, const Mask<Real>& lanes, bool /*is_first*/)
                         BUCKLEMAP_LAMBDA { return probe(load, lanes).stable; };
  return select_root(in_cell, root_in_cell(probe, holds, cell, tolerance, in_cell), root);
}

}  // namespace bucklemap::detail
