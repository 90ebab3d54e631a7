#pragma once

#include <bucklemap/detail/exact/section_model.hpp>

namespace bucklemap::detail {

/// A minimum of the signature curve; its strain is infinite if there is none.
template <class Real>
struct SignatureMinimum {
  Real strain{infinity};
  Real half_wave{not_a_number};

  BUCKLEMAP_INLINE void keep_lower(const Mask<Real>& eligible, const Real& load,
                                   const Real& theta2) {
    const Mask<Real> lower = eligible && load < strain;
    strain = select(lower, load, strain);
    half_wave = select(lower, pi / sqrt(theta2), half_wave);
  }
};

template <class Real>
struct Signature {
  SignatureMinimum<Real> local, distortional;
  /// False if any root on the curve failed.
  Mask<Real> found;
};

/// Walks the curve in steps of 15% in half-wave, from well below the weakest wall's own half-wave
/// to 60 section sizes. Each dip is then closed in on, and named by its shape.
template <class Memory>
class SignatureSearch {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE SignatureSearch(const SectionModel<Memory>& model, double tolerance,
                                   const Mask<Real>& active)
      : model_(model), tolerance_(tolerance), result_{{}, {}, active} {}

  BUCKLEMAP_OUTLINE Signature<Real> run() {
    scan();
    for (const Vector2<Real>& dip : dips_) {
      const Mask<Real> active = result_.found && dip.y > 0.0;
      if (any(active)) refine(select(active, dip.x, Real(1.0)), dip.y, active);
    }
    return result_;
  }

 private:
  static constexpr double step = 1.15 * 1.15;

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta2, const Real& guess, double tolerance,
                                   const Mask<Real>& active) {
    const Root<Real> found = model_.root_near(theta2, guess, tolerance, active);
    result_.found = result_.found && (found.found || !active);
    return found;
  }

  BUCKLEMAP_INLINE void scan() {
    constexpr double last = (pi / 60) * (pi / 60);
    Real theta2 = select(result_.found, 12.0 * model_.plate_estimate(Real(0.0)).y, Real(0.0));
    Real guess = model_.estimate(theta2);
    Real middle(0.0);
    Real shorter(0.0);
    for (Mask<Real> active = theta2 > last; any(active); active = result_.found && theta2 > last) {
      const Real longer = root(select(active, theta2, Real(1.0)), guess, 1e-5, active).value;
      const Mask<Real> dips = active && middle < shorter && middle <= longer &&
                              middle * (2.0 + 1e-5) < shorter + longer;
      // Of more dips than there is room for, the lowest are kept.
      Vector2<Real> newer{theta2 * step * step_to_minimum(longer, middle, shorter, step, step),
                          select(dips, middle, Real(0.0))};
      for (Vector2<Real>& dip : dips_) {
        const Mask<Real> swap = newer.y > 0.0 && !(dip.y > 0.0 && dip.y < newer.y);
        const Vector2<Real> older = dip;
        dip = {select(swap, newer.x, older.x), select(swap, newer.y, older.y)};
        newer = {select(swap, older.x, newer.x), select(swap, older.y, newer.y)};
      }
      guess = select(middle > 0.0, square(longer) / middle, longer);
      shorter = middle;
      middle = longer;
      theta2 = theta2 * (1.0 / step);
    }
  }

  BUCKLEMAP_INLINE void refine(Real theta2, const Real& guess, const Mask<Real>& active) {
    for (int pass = 0; pass < 3; ++pass) {
      const double ratio = pass == 0 ? 1.05 : pass == 1 ? 1.01 : 1.002;
      const auto load = [&](double factor) {
        return root(theta2 * factor, guess, 1e-11, active).value;
      };
      theta2 = theta2 * step_to_minimum(load(1.0 / ratio), load(1.0), load(ratio), ratio, 1.1);
    }
    theta2 = select(active && result_.found, theta2, Real(1.0));
    const Root<Real> lowest = root(theta2, guess, tolerance_, active);
    const Real mode = model_.name_mode(theta2, lowest).mode;
    const auto named = [&](Mode name) { return active && abs(mode - code(name)) < 0.5; };
    result_.local.keep_lower(named(Mode::local), lowest.value, theta2);
    result_.distortional.keep_lower(named(Mode::distortional), lowest.value, theta2);
  }

  const SectionModel<Memory>& model_;
  double tolerance_;
  Signature<Real> result_;
  /// θ² and the load; a load of 0 marks an empty place.
  std::array<Vector2<Real>, 4> dips_{};
};

}  // namespace bucklemap::detail
