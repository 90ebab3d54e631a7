#pragma once

#include "host/design/elastic/member/overall_buckling.hpp"
#include "host/design/elastic/member/solved_cache.hpp"
#include "host/design/elastic/section/member_curve.hpp"

namespace bucklemap::detail {

using CurveCache = SolvedCache<MemberCurve>;

/// Solves real members, with all of their supports, under one load case.
struct CurveFinder {
  struct Wanted {
    MemberToSolve member;
    /// Members with one curve have the same buckles.
    const MemberCurve* curve;
    double half_wave;
  };

  const DesignInputs& inputs;
  std::size_t load_case;
  /// It solves that case without the supports of a fibre.
  const CriticalLoads& gross;

  const LoadCase& load() const { return inputs.cases[load_case]; }

  /// Returns the numbers that tell one real member from another, whatever its length.
  Identity identify(std::span<const double> point) const;

  /// Returns each member's curve, up to its `reach`. Members of one section with the same supports
  /// share one.
  std::vector<CurveCache::Solved> curves(std::span<const MemberToSolve> members,
                                         std::span<const double> reaches, CurveCache& cache,
                                         Worker& worker) const;

  /// With no interpolation. A value is NaN where it was not found.
  std::vector<WaveBuckle> buckles(std::span<const Wanted> wanted, Worker& worker) const;

 private:
  CriticalLoads with_fibre(const CriticalLoads::Query& section) const;
  std::vector<MemberCurve> trace(std::span<const MemberCurve::Request> requests,
                                 Worker& worker) const;
};

}  // namespace bucklemap::detail
