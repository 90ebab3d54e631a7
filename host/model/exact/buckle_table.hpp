#pragma once

#include "host/model/plan/model.hpp"
#include "host/ritz/ends/fixed_ends.hpp"
#include "host/ritz/shear/sheared_section.hpp"
#include "host/section/member/member.hpp"

namespace bucklemap::detail {

/// Solves one point of a member that has a length, and tabulates its buckle.
class BuckleTable {
 public:
  /// Keeps references to `member` and `point`.
  BuckleTable(const Member& member, std::span<const double> point, Extent extent);
  /// For a section that is built already, with a length of its own.
  BuckleTable(const Member& member, std::span<const double> point, Extent extent,
              EliminationOrder order, LoadedSection<double> loaded);

  /// Tabulates the buckles of the lowest `roots`.
  ResultTable of_pinned(int roots) const;
  ResultTable of_fixed_ends(FixedEnds job) const;
  ResultTable of_sheared(const ShearedSection& job) const;

 private:
  /// A place on the section, and where a `SectionMovement` has it.
  struct Station {
    std::size_t wall;
    double along;
    std::size_t panel, index;

    auto operator<=>(const Station&) const = default;
  };

  /// By wall, and then along it.
  std::vector<Station> stations() const;
  /// The signed size of the largest movement in the section's plane.
  double scale_of(const SectionMovement& crest) const;
  ResultTable tabulate(const std::vector<Buckle>& buckles, bool numbers_roots) const;

  const Member& member_;
  std::span<const double> point_;
  Extent extent_;
  /// Over the whole section.
  EliminationOrder order_;
  LoadedSection<double> loaded_;
};

}  // namespace bucklemap::detail
