#pragma once

#include "host/section/geometry/geometry.hpp"
#include "host/study/study.hpp"

namespace bucklemap::detail {

/// The methods see only mid-lines, and so solve a section whose steel overlaps. A search must not
/// choose one.
class ClearanceCheck {
 public:
  /// Null if the study has no section whose walls could come together.
  static std::unique_ptr<ClearanceCheck> of(const Study& study);

  ClearanceCheck(const Study& study, Parameters& own);

  /// Fills in each point's `clearance_of`. The tile is solved, and one with no result gets NaN.
  void measure(const TileWork& tile, std::span<double> clearances) const;

 private:
  Geometry geometry_;
  /// The study's parameter, for each of the geometry's.
  std::vector<std::size_t> sources_;
};

}  // namespace bucklemap::detail
