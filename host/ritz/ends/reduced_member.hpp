#pragma once

#include "host/ritz/ends/doubled_member.hpp"
#include "host/ritz/ends/fixed_ends.hpp"
#include "host/ritz/ends/section_basis.hpp"

namespace bucklemap::detail {

/// One family of a member's buckles, in one basis.
class ReducedMember {
 public:
  struct Fineness {
    /// The shortest wave that must be resolved, and `SectionSpace`'s richness.
    double theta, richness;
    double longest_element;
    SectionBasis::Needs needs;
  };

  /// It keeps a reference to the section.
  ReducedMember(const Panels& section, double length, Ends ends, const Fineness& fineness);

  bool is_stable(double strain) { return member_.probe(strain).stable; }
  /// Whether, pinned, it has a root below `strain` at this wave.
  bool buckles_at(double theta, double strain) const;

  /// The lowest root, or the strain limit. The first step from `guess` is by the share `miss`.
  double find_root(double guess, double miss, double tolerance);

  /// These are of the root that was found. The first fills all but the numbers of the root itself.
  void describe(FixedEndsRoot& root, FixedEnds::Naming naming);
  Buckle buckle();

 private:
  /// Returns the buckled shape of the whole member, with segments no longer than this.
  DoubledMember::Shape shape(double segment_length);
  /// The station that moves most.
  Index crest_of(const Dense& stations) const;
  /// By the mean square slope.
  double mean_wave(const Dense& stations) const;
  DenseVector in_space(const DenseVector& reduced) const;
  /// The energy of the buckle's projection on the shapes whose flats' slides are in the span of
  /// `allowed`. `slides` has those of each shape of the basis.
  double energy_within(const Dense& slides, const Dense& allowed,
                       const DoubledMember::Shape& forces) const;
  /// Without `wants_all`, only the name can be relied on.
  Shares<double> shares_of(const DoubledMember::Shape& buckled, const DenseVector& crest,
                           bool wants_all);

  double length_;
  Ends ends_;
  SectionSpace space_;
  Fineness fineness_;
  EnergyForms<Sparse> whole_forms_;
  SectionBasis basis_;
  EnergyForms<Dense> forms_;
  DoubledMember member_;
  /// Just below the root.
  double stable_ = 0;
  double tolerance_ = 0;
};

}  // namespace bucklemap::detail
