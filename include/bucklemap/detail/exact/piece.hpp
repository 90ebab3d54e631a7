#pragma once

// A wall is crossed in equal pieces, each too narrow to buckle with its edges clamped.

#include <bucklemap/detail/exact/wall.hpp>

namespace bucklemap::detail {

/// The membrane and bending transfers of one piece.
template <class Real>
struct Piece {
  StripTransfer<Real> membrane, bending;
};

/// How a stretch of wall is cut.
template <class Real>
struct Division {
  /// How many pieces to cross; 0 for a wall of no width.
  Real pieces;
  /// Each one's share of the whole wall.
  Real share;
  /// How many more lie between the two halves of `pieces`, and are left out.
  Real skipped{0.0};

  /// For one of `parts` equal stretches of the wall.
  BUCKLEMAP_INLINE Division(const Wall<Real>& wall, const Trial<Real>& trial, int parts)
      : pieces(select(wall.width > 0.0, Real(1.0), Real(0.0))), share(1.0 / parts) {
    const Real needed2 =
        square(wall.width * share) * wall.squared_rates(trial).bending * (1.0 / widest_strip);
    if (!any(!(needed2 < 1.0))) return;
    pieces = pieces + floor(sqrt(needed2));
    share = share / max(pieces, Real(1.0));
  }

  /// Where every solution dies away within the wall, its middle adds no root and its edges do not
  /// feel each other. Leaving the middle out keeps the count, but not the determinant's scale.
  BUCKLEMAP_INLINE void skip_middle(const Wall<Real>& wall, const Trial<Real>& trial,
                                    const Mask<Real>& lanes) {
    constexpr double decay_to_rounding = 40;
    const Real h = wall.width * share;
    const Real stress = wall.peak_compression();
    const Real decay = min(slowest_decay(wall.membrane_equation(trial, h, stress)),
                           slowest_decay(wall.bending_equation(trial, h, stress)));
    const Real enough = 2.0 * floor(0.5 * decay_to_rounding / decay + 1.0);
    skipped = select(lanes && pieces > enough, pieces - enough, Real(0.0));
    pieces = pieces - skipped;
  }

  /// How far along the stretch piece number `index` begins, as a share of the whole wall.
  BUCKLEMAP_INLINE Real start_of(int index) const {
    return share * (select(pieces > 2.0 * index, Real(0.0), skipped) + static_cast<double>(index));
  }
};

template <class Real>
BUCKLEMAP_INLINE void set_uniform(const Wall<Real>& wall, const Trial<Real>& trial,
                                  const Real& share, Piece<Real>& piece) {
  const Real h = wall.width * share;
  piece.membrane = uniform_transfer(wall.membrane_equation(trial, h, wall.start_stress));
  piece.bending = uniform_transfer(wall.bending_equation(trial, h, wall.start_stress));
}

/// Replaces `piece` in the `graded` lanes. It runs from `from` to `from + share` of the wall.
template <class Real>
BUCKLEMAP_INLINE void set_graded(const Wall<Real>& wall, const Trial<Real>& trial, const Real& from,
                                 const Real& share, const Mask<Real>& graded, Piece<Real>& piece) {
  const Real h = wall.width * share;
  const Real stress = wall.start_stress + (from + 0.5 * share) * wall.stress_rise;
  const Real rise = share * wall.stress_rise;
  const SquaredRates<Real> rates = wall.squared_rates(trial);
  const Real h2 = select(graded, square(h), Real(0.0));
  const auto replace = [&graded](StripTransfer<Real>& old, const StripTransfer<Real>& fresh) {
    if (!any(!graded)) {
      old = fresh;
      return;
    }
    old = {select_matrix(graded, fresh.dd, old.dd), select_matrix(graded, fresh.df, old.df),
           select_matrix(graded, fresh.fd, old.fd), select_matrix(graded, fresh.ff, old.ff)};
  };
  replace(piece.membrane,
          graded_transfer(wall.membrane_equation(trial, h, stress),
                          wall.membrane_grade(trial, h, rise), h2 * rates.membrane));
  replace(piece.bending, graded_transfer(wall.bending_equation(trial, h, stress),
                                         wall.bending_grade(trial, h, rise), h2 * rates.bending));
}

}  // namespace bucklemap::detail
