#pragma once

// A length of member, by the parts of its movement that are even and odd about its middle. With p
// for the coordinates in the section's plane, u for the warping, and a for half its length, each
// part has three blocks of coordinates, all taken at its far end: theory (11.3).
//
//     even:  p,      p′,          u
//     odd:   p / a,  p′ − p / a,  u

#include <vector>

#include "host/ritz/section/energy_forms.hpp"

namespace bucklemap::detail {

/// A stiffness for each part, or columns of its coordinates, or of the forces on those.
struct EvenOdd {
  Dense even, odd;
};

/// Gives a segment's coordinates by blocks of unknowns.
class Substitution {
 public:
  /// One block of a part has so much of one block of the unknowns.
  struct Term {
    int block, unknown;
    double factor;
  };

  /// The blocks of unknowns have `sizes`, and a part's have `in_plane`, `in_plane` and `warping`.
  Substitution(Index in_plane, Index warping, const std::vector<Index>& sizes,
               std::vector<Term> even, std::vector<Term> odd);

  Index size() const { return unknowns_.back(); }

  /// `weight` times the unknowns' stiffness. Only its lower triangle is filled.
  Dense stiffness(const EvenOdd& segment, double weight) const;
  EvenOdd coordinates(const Dense& unknowns) const;
  Dense forces(const EvenOdd& on_segment) const;

 private:
  /// Where each block starts, and then the end of the last.
  std::vector<Index> blocks_, unknowns_;
  std::vector<Term> even_, odd_;
};

/// The last unknowns of a stiffness, eliminated.
class Elimination {
 public:
  /// From a lower triangle, fills the stiffness of the first `kept` unknowns. False unless the
  /// others are stable with those held.
  bool condense(Dense stiffness, Index kept, Dense& condensed);

  /// Every unknown, from those kept.
  Dense expanded(const Dense& kept) const;
  /// The forces on those kept. Adds the work that the others do with those held.
  Dense carried(const Dense& forces, double& work) const;

 private:
  /// The pivot's Cholesky factor, and its inverse times the coupling.
  Dense factor_, coupling_;
};

/// The shortest segment, in which p is a cubic and u a parabola. Its odd part has a last block for
/// the middle of that parabola.
struct CubicElement {
  CubicElement(const EnergyForms<Dense>& forms, double half_length);

  EvenOdd stiffness, work;
};

}  // namespace bucklemap::detail
