#pragma once

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/exact/wall/piece.hpp>

namespace bucklemap::detail {

/// What is wanted of a condensation.
enum class Purpose : std::uint8_t {
  /// The count alone.
  count,
  /// The determinant too.
  root,
  /// Both, and the response to a load on each flat.
  flats,
};

/// One wall at one trial: its pieces, and how each lane makes them.
template <class Real>
struct Cutting {
  int wall;
  /// Its share is 0 in a lane that needs too many pieces.
  Division<Real> division;
  /// By the Taylor series, or as a uniform piece with a slight grade.
  Mask<Real> graded, slight;
  /// Whether some lane needs a uniform piece, and cannot keep that of the wall before.
  bool needs_uniform;

  BUCKLEMAP_INLINE bool needs_new(bool is_first) const {
    return (is_first && needs_uniform) || any(graded);
  }
};

/// Cuts the walls of a section at one trial, and makes their pieces.
template <class Memory>
struct Cutter {
  using Real = typename Memory::Real;

  const Workspace<Memory>& space;
  const Trial<Real>& trial;
  Purpose purpose;

  /// For one of `segments` equal stretches.
  BUCKLEMAP_INLINE Cutting<Real> cut(int index, const Wall<Real>& wall, int segments,
                                     bool allows_slight) const {
    Division<Real> division(wall, trial, segments);
    if (any(!(division.pieces < many_pieces))) limit_pieces(index, division);
    Mask<Real> graded = exceeds(wall.stress_rise, 0.0);
    Mask<Real> slight = Real(1.0) < 0.0;
    if (allows_slight && any(graded)) {
      slight = graded && division.is_slight(wall);
      graded = graded && !slight;
    }
    return {index, division, graded, slight, any(!graded && wall.repeats < 0.5)};
  }

  /// The piece that begins at `from` of the wall. `piece` comes as the one before it.
  BUCKLEMAP_INLINE void make(const Cutting<Real>& cutting, bool is_first, const Real& from,
                             Piece<Real>& piece) const {
    if (is_first && cutting.needs_uniform) uniform_piece(cutting, piece);
    if (any(cutting.graded)) graded_piece(cutting, from, piece);
  }

 private:
  static constexpr double max_pieces = 20000;
  /// Fewer leave no middle worth skipping.
  static constexpr double many_pieces = 32;

  BUCKLEMAP_OUTLINE_ON_CPU void limit_pieces(int wall, Division<Real>& division) const {
    if (purpose == Purpose::count)
      division.skip_middle(space.wall(wall), trial, !(division.pieces < many_pieces));
    const Mask<Real> feasible = division.pieces < max_pieces;
    division.pieces = select(feasible, division.pieces, Real(0.0));
    division.share = select(feasible, division.share, Real(0.0));
  }

  BUCKLEMAP_OUTLINE_ON_CPU void uniform_piece(const Cutting<Real>& cutting,
                                              Piece<Real>& piece) const {
    set_uniform(space.wall(cutting.wall), trial, cutting.division, cutting.slight, piece);
  }

  BUCKLEMAP_OUTLINE_ON_CPU void graded_piece(const Cutting<Real>& cutting, const Real& from,
                                             Piece<Real>& piece) const {
    set_graded(space.wall(cutting.wall), trial, from, cutting.division.share, cutting.graded,
               piece);
  }
};

}  // namespace bucklemap::detail
