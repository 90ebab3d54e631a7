#pragma once

// An isotropic wall in its plane, under uniform stress, in closed form: theory (17.4) to (17.6).

#include <bucklemap/detail/exact/channel/edge_minors.hpp>

namespace bucklemap::detail {

/// The equations (5.5) for a unit thickness, as X′ = P Y and Y′ = Q X with X = (U, N) and
/// Y = (V, S). M = PQ is split into `mean` times the identity and a part T with no trace, whose
/// square is `spread` times the identity. The squared rates are then mean ± √spread, but that root
/// is never taken, so equal and complex rates need no branch.
template <class Real>
class Membrane {
 public:
  /// A function of M, which is `one` times the identity plus `traceless` times T.
  struct Function {
    Real one, traceless;
  };

  /// Half of a wall, from its middle to an edge.
  struct Half {
    Real width;
    /// tanh(√M width) / √M, and its determinant.
    Function tanh;
    Real determinant;
  };

  /// `lost_stretch` is the wave's deficit over θ², times 1 / (1 − ν²) − strain.
  BUCKLEMAP_INLINE Membrane(const Real& theta, const Real& theta2, const Real& lost_stretch,
                            const Real& strain, const Real& nu)
      : theta2_(theta2) {
    const Real softening = strain * theta2;
    const Real stretching = theta2 - softening - lost_stretch;
    p_ = {-theta, 2.0 + 2.0 * nu, -softening, theta};
    q_ = {nu * theta, 1.0 - square(nu), stretching, -(nu * theta)};
    const Real diagonal = 0.5 * (p_.b * stretching + softening * q_.b);
    traceless_ = {diagonal, -(theta * (q_.b + p_.b * nu)), theta * (stretching - softening * nu),
                  -diagonal};
    mean_ = diagonal - softening * q_.b - nu * theta2;
    spread_ = -traceless_.determinant();
  }

  /// Whether no wave can run across the wall. It is then stable with both edges clamped, however
  /// wide it is. That holds at every real wave, and may fail at a control point.
  BUCKLEMAP_INLINE Mask<Real> is_evanescent() const {
    return q_.determinant() < 0.0 && (mean_ > 0.0 || spread_ < 0.0);
  }

  /// A wide half is found from a narrow one, by the formula for tanh of twice an argument.
  BUCKLEMAP_INLINE Half half(const Real& width) const {
    Real part = width;
    for (Mask<Real> wide = is_wide(part); any(wide); wide = is_wide(part))
      part = select(wide, 0.5 * part, part);
    Function tanh = narrow_tanh(part);
    for (Mask<Real> short_of = part < width; any(short_of); short_of = part < width) {
      const Function squared = product(product(tanh, tanh), {mean_, Real(1.0)});
      const Function doubled = quotient(tanh, {0.5 + 0.5 * squared.one, 0.5 * squared.traceless});
      tanh = {select(short_of, doubled.one, tanh.one),
              select(short_of, doubled.traceless, tanh.traceless)};
      part = select(short_of, 2.0 * part, part);
    }
    return {width, tanh, determinant(tanh)};
  }

  /// On (V, U) at the edge, where V and the shear flow are zero at the middle: theory (17.5).
  BUCKLEMAP_INLINE EdgeMinors<Real> even(const Half& half) const {
    const Matrix2<Real> y_from_x = combined(half.tanh, q_, q_ * traceless_);
    return {y_from_x.b, Real(1.0), -y_from_x.a, -(q_.determinant() * half.determinant), y_from_x.c};
  }

  /// Returns the minors where U and the pull across are zero at the middle.
  BUCKLEMAP_INLINE EdgeMinors<Real> odd(const Half& half) const {
    const Matrix2<Real> x_from_y = combined(half.tanh, p_, traceless_ * p_);
    return {x_from_y.b, -(p_.determinant() * half.determinant), -x_from_y.a, Real(1.0), x_from_y.c};
  }

  /// The mean of V over an odd half, for a unit of V and for a unit of U at its edge. By
  /// reciprocity, these are the forces that a unit load along the half puts on that edge.
  BUCKLEMAP_INLINE Vector2<Real> mean_slide(const Half& half) const {
    return (1.0 / (odd(half).clamped * half.width)) * clamped_times_slide(half);
  }
  /// Returns that mean times the half's width and its `clamped`.
  BUCKLEMAP_INLINE Vector2<Real> clamped_times_slide(const Half& half) const {
    return {p_.b * half.determinant, -(half.tanh.traceless * traceless_.b)};
  }

  /// The mean of V under that load, with the edge clamped.
  BUCKLEMAP_INLINE Real clamped_slide(const Half& half) const {
    return (mean_slide(half).x - 1.0) * p_.b / (p_.determinant() * half.width);
  }

 private:
  /// Up to this |ρ| width², the Padé approximant of tanh is good to rounding. No |ρ| exceeds θ².
  static constexpr double widest_reach = 14;

  BUCKLEMAP_INLINE Mask<Real> is_wide(const Real& width) const {
    return theta2_ * square(width) > widest_reach;
  }

  BUCKLEMAP_INLINE Real determinant(const Function& f) const {
    return square(f.one) - spread_ * square(f.traceless);
  }
  BUCKLEMAP_INLINE Function product(const Function& f, const Function& g) const {
    return {f.one * g.one + spread_ * f.traceless * g.traceless,
            f.one * g.traceless + f.traceless * g.one};
  }
  BUCKLEMAP_INLINE Function quotient(const Function& f, const Function& g) const {
    const Real scale = 1.0 / determinant(g);
    const Function unscaled = product(f, {g.one, -g.traceless});
    return {scale * unscaled.one, scale * unscaled.traceless};
  }

  /// f(M) times a matrix, given that matrix and its product with T.
  BUCKLEMAP_INLINE static Matrix2<Real> combined(const Function& f, const Matrix2<Real>& plain,
                                                 const Matrix2<Real>& with_t) {
    return {f.one * plain.a + f.traceless * with_t.a, f.one * plain.b + f.traceless * with_t.b,
            f.one * plain.c + f.traceless * with_t.c, f.one * plain.d + f.traceless * with_t.d};
  }

  BUCKLEMAP_INLINE Function narrow_tanh(const Real& width) const {
    const Real width2 = square(width);
    const Function x{mean_ * width2, width2};
    const Invariants of_x{2.0 * x.one, determinant(x)};
    const auto polynomial = [&](const Remainder& sums) BUCKLEMAP_LAMBDA {
      return Function{sums.last - x.one * sums.earlier, x.traceless * sums.earlier};
    };
    const Function ratio =
        quotient(polynomial(alternate_terms<1>(of_x)), polynomial(alternate_terms<0>(of_x)));
    return {ratio.one * width, ratio.traceless * width};
  }

  /// The trace and the determinant of a matrix X.
  struct Invariants {
    Real trace, determinant;
  };
  /// The polynomial `last` + `earlier` (X − trace).
  struct Remainder {
    Real last, earlier;
  };

  /// As `pade::alternate_terms`, for a matrix. Any power of it is linear in it, by the theorem of
  /// Cayley and Hamilton, so Clenshaw's recurrence takes two products for each term.
  template <int Power>
  BUCKLEMAP_INLINE static Remainder alternate_terms(const Invariants& x) {
    constexpr double term = pade::coefficient(Power);
    if constexpr (Power + 4 > pade::order) {
      constexpr double last = pade::coefficient(Power + 2);
      return {last * x.trace + term, Real(last)};
    } else {
      const Remainder inner = alternate_terms<Power + 2>(x);
      return {(term - x.determinant * inner.earlier) + x.trace * inner.last, inner.last};
    }
  }

  Real theta2_;
  Matrix2<Real> p_, q_, traceless_;
  Real mean_, spread_;
};

}  // namespace bucklemap::detail
