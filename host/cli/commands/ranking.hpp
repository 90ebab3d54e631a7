#pragma once

#include "host/study/study.hpp"

namespace bucklemap::detail {

/// The points of a design grid as a short table. Given required strengths, it holds those that
/// pass, lightest first.
struct Ranking {
  ResultTable table;
  /// What was left out, and why.
  std::string summary;

  static Ranking of(const Study& study, const Compute& compute);

  std::string as_text(const OutputUnits& units) const;
};

}  // namespace bucklemap::detail
