#pragma once

#include <bucklemap/detail/exact/condensation.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

/// Scratch space for values with a derivative, after `offset` plain ones.
template <class Memory>
struct DualScratch {
  using Real = Dual<typename Memory::Real>;
  Memory memory;
  int offset;

  BUCKLEMAP_INLINE Real read(int index) const {
    return Real::with(memory.read(offset + 2 * index),
                      [&](int) { return memory.read(offset + 2 * index + 1); });
  }
  BUCKLEMAP_INLINE void write(int index, const Real& x) const {
    memory.write(offset + 2 * index, x.value);
    memory.write(offset + 2 * index + 1, x.slopes[0]);
  }
};

/// Implicit differentiation of the section's determinant, one direction at a time.
template <class Real>
class RootDerivative {
 public:
  /// From a probe at the root in which only the load varies. Of two families of buckles, the one
  /// whose determinant is nearer to its zero is the one that buckles.
  BUCKLEMAP_INLINE void set_load_slope(const SectionProbe<Dual<Real>>& probe) {
    const auto& [even, odd] = probe.determinants;
    even_ = abs(even.value * odd.slopes[0]) <= abs(odd.value * even.slopes[0]);
    scale_ = -1.0 / slope(probe);
  }

  /// From one in which only a parameter varies.
  BUCKLEMAP_INLINE Real along(const SectionProbe<Dual<Real>>& probe) const {
    return scale_ * slope(probe);
  }

 private:
  BUCKLEMAP_INLINE Real slope(const SectionProbe<Dual<Real>>& probe) const {
    return select(even_, probe.determinants.x.slopes[0], probe.determinants.y.slopes[0]);
  }

  Mask<Real> even_{};
  Real scale_{0.0};
};

}  // namespace bucklemap::detail
