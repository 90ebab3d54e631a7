#pragma once

// A wall is crossed in equal pieces, each too narrow to buckle with its edges clamped.

#include <bucklemap/detail/exact/wall/wall.hpp>
#include <bucklemap/detail/transfer/strip_load.hpp>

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
  /// A bound on |z| h² of the whole stretch.
  Real reach;

  /// For one of `parts` equal stretches of the wall.
  BUCKLEMAP_INLINE Division(const Wall<Real>& wall, const Trial<Real>& trial, int parts)
      : pieces(select(wall.width > 0.0, Real(1.0), Real(0.0))),
        share(1.0 / parts),
        reach(square(wall.width * share) * wall.squared_rates(trial).bending) {
    if (!any(!(reach < widest_strip))) return;
    pieces = pieces + floor(sqrt(reach * (1.0 / widest_strip)));
    share = share / max(pieces, Real(1.0));
  }

  BUCKLEMAP_INLINE Mask<Real> is_narrow() const { return reach < narrow_strip; }

  /// Whether a whole wall is so narrow that `add_slight_grade` leaves out under about 1e-9 of a
  /// root.
  BUCKLEMAP_INLINE Mask<Real> is_slight(const Wall<Real>& wall) const {
    return is_narrow() && square(wall.stress_rise * reach) * (square(wall.width) + reach) < 1e-11;
  }

  /// Where every solution dies away within the wall, its middle adds no root and its edges do not
  /// feel each other. Leaving the middle out keeps the count, but not the determinant's scale.
  BUCKLEMAP_INLINE void skip_middle(const Wall<Real>& wall, const Trial<Real>& trial,
                                    const Mask<Real>& lanes) {
    constexpr double decay_to_rounding = 40;
    const Real h = wall.width * share;
    const Real stress = wall.worst_stress(trial.strain);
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

/// Adds the first-order effect of a small rise of stress across a narrow piece: theory (5.14).
template <class Real>
BUCKLEMAP_INLINE void add_slight_grade(const Wall<Real>& wall, const Trial<Real>& trial,
                                       const Real& h, const Real& rise, Piece<Real>& piece) {
  const StripEquation<Real> e = wall.membrane_equation(trial, h, wall.start_stress);
  const StripGrade<Real> g = wall.membrane_grade(trial, h, rise * (1.0 / 12.0));
  StripTransfer<Real>& m = piece.membrane;
  const Real shear = g.c11 * e.a12 + g.c22 * e.a21;
  m.dd = {m.dd.a - e.b11 * g.c11, m.dd.b, m.dd.c, m.dd.d - e.b22 * g.c22};
  m.ff = {m.ff.a + e.b11 * g.c11, m.ff.b, m.ff.c, m.ff.d + e.b22 * g.c22};
  m.fd = {m.fd.a, m.fd.b + shear, m.fd.c + shear, m.fd.d};

  // Each of W, W′, M and R reaches W through one more integration than the one before.
  const Real c = h * wall.bending.across_compliance;
  const Real once = wall.bending_grade(trial, h, rise).c11 * h;
  const Real twice = once * c;
  const Real thrice = twice * h;
  StripTransfer<Real>& b = piece.bending;
  b.dd = {b.dd.a + thrice * (1.0 / 80), b.dd.b + thrice * h * (1.0 / 720),
          b.dd.c + twice * (1.0 / 24), b.dd.d + thrice * (1.0 / 240)};
  b.ff = {b.ff.a - thrice * (1.0 / 80), b.ff.b + twice * (1.0 / 24),
          b.ff.c + thrice * h * (1.0 / 720), b.ff.d - thrice * (1.0 / 240)};
  b.fd = {b.fd.a, b.fd.b + once * (1.0 / 12), b.fd.c + once * (1.0 / 12), b.fd.d};
  const Real flexible = thrice * h * c * (1.0 / 10080);
  b.df = {b.df.a, b.df.b + flexible, b.df.c + flexible, b.df.d};
}

/// With the stress of the wall's middle in the `slight` lanes, and otherwise that of its start.
template <class Real>
BUCKLEMAP_INLINE void set_uniform(const Wall<Real>& wall, const Trial<Real>& trial,
                                  const Division<Real>& division, const Mask<Real>& slight,
                                  Piece<Real>& piece) {
  const Real h = wall.width * division.share;
  const Real rise = select(slight, wall.stress_rise, Real(0.0));
  const Real stress = wall.start_stress + 0.5 * rise;
  piece.membrane = uniform_transfer(wall.membrane_equation(trial, h, stress), division.is_narrow());
  piece.bending = uniform_transfer(wall.bending_equation(trial, h, stress), division.is_narrow());
  if (any(slight)) add_slight_grade(wall, trial, h, rise, piece);
}

/// What a unit load on the wall's flat does to a piece that runs from `from` to `from + share`.
template <class Real>
BUCKLEMAP_INLINE ClampedLoad<Real> flat_load_on(const Wall<Real>& wall, const Trial<Real>& trial,
                                                const Real& from, const Real& share,
                                                const Piece<Real>& piece) {
  const Real h = wall.width * share;
  const StripEquation<Real> equation =
      wall.membrane_equation(trial, h, wall.start_stress + (from + 0.5 * share) * wall.stress_rise);
  const Mask<Real> graded = exceeds(wall.stress_rise, 0.0);
  ClampedLoad<Real> load{};
  if (any(!graded)) load = ClampedLoad<Real>::of(piece.membrane, uniform_loaded(equation, h));
  if (any(graded)) {
    const Real reach = select(graded, square(h) * wall.squared_rates(trial).membrane, Real(0.0));
    const ClampedLoad<Real> other = ClampedLoad<Real>::of(
        piece.membrane,
        graded_loaded(equation, wall.membrane_grade(trial, h, share * wall.stress_rise), h, reach));
    load = {select_vector(graded, other.start, load.start),
            select_vector(graded, other.end, load.end),
            select(graded, other.integral, load.integral)};
  }
  return {wall.flat_load * load.start, wall.flat_load * load.end,
          square(wall.flat_load) * load.integral};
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
  replace(piece.membrane, graded_transfer<Action::membrane>(
                              wall.membrane_equation(trial, h, stress),
                              wall.membrane_grade(trial, h, rise), h2 * rates.membrane));
  replace(piece.bending,
          graded_transfer<Action::bending>(wall.bending_equation(trial, h, stress),
                                           wall.bending_grade(trial, h, rise), h2 * rates.bending));
}

}  // namespace bucklemap::detail
