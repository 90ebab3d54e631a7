#pragma once

#include "host/ritz/section/energy_forms.hpp"
#include "host/ritz/section/pencil.hpp"

namespace bucklemap::detail {

/// A section's signature curve in shear, in one space. Its root is the peak shear stress over E. A
/// shape has a sine part and then a cosine part: theory (12.2).
class ShearCurve {
 public:
  /// It keeps a reference to the section. The last two are as for `SectionSpace`.
  ShearCurve(const Panels& section, double prestrain, double theta, double richness);

  const SectionSpace& space() const { return space_; }

  /// 0 where the prestrain alone buckles the section.
  Eigenpair lowest(double theta, double guess, double tolerance);

  /// The section at θz = `phase`, counted from the one that moves most.
  DenseVector section_at(const DenseVector& shape, double phase) const;

 private:
  SectionSpace space_;
  Sparse movement_;
  WaveStiffness<Sparse> stiffness_;
  Sparse work_;
  Pencil pencil_;
};

}  // namespace bucklemap::detail
