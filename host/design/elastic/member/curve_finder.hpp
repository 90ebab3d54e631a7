#pragma once

#include "host/design/elastic/member/overall_buckling.hpp"
#include "host/design/elastic/section/member_curve.hpp"
#include "host/design/elastic/section/solved_cache.hpp"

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

  /// A member needs its curve between these half-waves. With 0 for the first, it needs it from its
  /// start. With the last under the first, it needs none.
  struct Reach {
    double shortest, longest;
  };
  /// A member that does not share its section needs only the octaves that could lower its strength.
  struct Needs {
    /// No buckle above this load could.
    double ceiling;
    /// Picks the octaves of an outline that must be refined.
    std::function<MemberCurve::Octaves(const MemberCurve&)> doubtful;
  };

  /// Returns each member's whole curve. Members of one section with the same supports share one.
  std::vector<CurveCache::Solved> curves(std::span<const MemberToSolve> members,
                                         std::span<const Reach> reaches, CurveCache& cache,
                                         Worker& worker) const;
  /// Returns as much of each member's curve as it needs. None of them has supports.
  std::vector<CurveCache::Solved> needed_curves(std::span<const MemberToSolve> members,
                                                std::span<const Reach> reaches,
                                                std::span<const Needs> needs, Worker& worker) const;

  /// With no interpolation. A value is NaN where it was not found.
  std::vector<WaveBuckle> buckles(std::span<const Wanted> wanted, Worker& worker) const;

 private:
  CriticalLoads with_fibre(const CriticalLoads::Query& section) const;
  std::vector<MemberCurve> trace(std::span<const MemberCurve::Request> requests,
                                 Worker& worker) const;
};

}  // namespace bucklemap::detail
