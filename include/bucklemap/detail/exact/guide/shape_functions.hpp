#pragma once

// The polynomials of an element, on −1 ≤ ξ ≤ 1, and the integrals of their products: theory (16.1)
// and (16.2). All of it is worked out by the compiler.

#include <array>

namespace bucklemap::detail {

/// By its coefficients of the Legendre polynomials Pₙ.
struct Polynomial {
  static constexpr int size = 16;
  std::array<double, size> of{};

  static constexpr Polynomial legendre(int degree) {
    Polynomial result;
    result.of[degree] = 1;
    return result;
  }

  constexpr Polynomial operator-(const Polynomial& other) const {
    Polynomial result;
    for (int n = 0; n < size; ++n) result.of[n] = of[n] - other.of[n];
    return result;
  }

  /// From −1. It is zero at both ends, since this must have a mean of zero.
  constexpr Polynomial integral() const {
    Polynomial result;
    for (int n = 1; n + 1 < size; ++n) {
      result.of[n + 1] += of[n] / (2 * n + 1);
      result.of[n - 1] -= of[n] / (2 * n + 1);
    }
    return result;
  }

  constexpr Polynomial slope() const {
    Polynomial result;
    for (int n = size - 2; n >= 0; --n)
      result.of[n] =
          (2 * n + 1) * (of[n + 1] + (n + 2 < size ? result.of[n + 2] / (2 * n + 5) : 0));
    return result;
  }

  constexpr Polynomial times_xi() const {
    Polynomial result;
    for (int n = 0; n + 1 < size; ++n) {
      result.of[n + 1] += of[n] * (n + 1) / (2 * n + 1);
      if (n > 0) result.of[n - 1] += of[n] * n / (2 * n + 1);
    }
    return result;
  }

  /// The integral of the product.
  constexpr double operator*(const Polynomial& other) const {
    double sum = 0;
    for (int n = 0; n < size; ++n) sum += 2 * of[n] * other.of[n] / (2 * n + 1);
    return sum;
  }
};

// An element's unknowns are the weights of its shapes. The first two shapes are even about its
// middle and the next two are odd, and those four follow from its ends. The rest are bubbles, which
// are zero at both ends. Its energy is a sum of terms, each a coefficient times an integral. The
// terms from `graded` on come from a stress that varies.

struct BendingShapes {
  enum Term : unsigned char { curvature, twist, poisson, deflection, graded, terms };
  static constexpr int size = 14;

  static constexpr bool is_axial(int /*shape*/) { return false; }

  static constexpr Polynomial shape(int index) {
    if (index == 0) return Polynomial::legendre(0);
    if (index == 1) return Polynomial::legendre(1).integral();
    if (index == 2) return Polynomial::legendre(1) - Polynomial::legendre(2).integral();
    if (index == 3) return Polynomial::legendre(2).integral();
    return Polynomial::legendre(index - 2).integral().integral();
  }

  static constexpr std::array<double, terms> integrals(int i, int j) {
    const Polynomial a = shape(i);
    const Polynomial b = shape(j);
    const Polynomial a1 = a.slope();
    const Polynomial b1 = b.slope();
    const Polynomial a2 = a1.slope();
    const Polynomial b2 = b1.slope();
    // By parts, the third is a matter of the ends alone.
    return {a2 * b2, a1 * b1, a * b2 + a2 * b + 2 * (a1 * b1), a * b, a.times_xi() * b};
  }
};

struct MembraneShapes {
  enum Term : unsigned char {
    across,
    shear,
    shear_coupling,
    poisson,
    axial,
    slide,
    graded,
    graded_slide,
    terms
  };
  static constexpr int size = 16;
  /// The only bubble that a load on the flat works on. It is the last to be eliminated.
  static constexpr int loaded_bubble = 4;

  /// The shapes are U₀, V₁, U₁, V₀, V₂, U₂, U₃, V₃, U₄, V₄ and so on, by their degrees.
  static constexpr bool is_axial(int index) { return (index % 2 == 0) != (index / 2 == 2); }

  static constexpr Polynomial shape(int index) {
    if (index < 4) return Polynomial::legendre(index == 1 || index == 2 ? 1 : 0);
    return Polynomial::legendre(index / 2 - 1).integral();
  }

  static constexpr std::array<double, terms> integrals(int i, int j) {
    const Polynomial a = shape(i);
    const Polynomial b = shape(j);
    std::array<double, terms> all{};
    if (is_axial(i) == is_axial(j)) {
      all[is_axial(i) ? shear : across] = a.slope() * b.slope();
      all[is_axial(i) ? axial : slide] = a * b;
      all[is_axial(i) ? graded : graded_slide] = a.times_xi() * b;
    } else {
      all[shear_coupling] = is_axial(i) ? a.slope() * b : a * b.slope();
      all[poisson] = is_axial(i) ? a * b.slope() : a.slope() * b;
    }
    return all;
  }
};

}  // namespace bucklemap::detail
