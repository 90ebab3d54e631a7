#pragma once

#include "host/design/curve_finder.hpp"
#include "host/design/mixed_bound.hpp"

namespace bucklemap::detail {

/// Each section has one for each load case.
using SectionCache = SolvedCache<std::vector<ElasticSection>>;

struct DesignCaches {
  SectionCache sections;
  CurveCache curves;
};

/// A member's strength under one load case.
struct CaseDesign {
  const ElasticSection* section = nullptr;
  OverallBuckling overall;
  /// Cb, which is for the first load case alone.
  double moment_gradient = 1;
  ElasticLimits<double> elastic{};
  Strengths<double> strengths{};
  /// With the safeguards and a length: the real member's curve, and its lowest bound.
  CurveCache::Solved curve;
  MixedBuckle mixed;
  /// That buckle's own bound is lower still than the strength with no wall held from turning.
  bool is_held_to_free_walls = false;
  /// What a built-up column's fasteners add to 1 / Pcre.
  double fastener_compliance = 0;
  bool within_limits = false;
  SafetyFactors factors{};
  /// For a beam with a plain web.
  std::optional<WebShear> shear;
  SafetyFactors factors_for_shear{};

  double named_strength() const { return min(strengths.local.value, strengths.distortional.value); }
  /// Whether the bound is below the strengths of the named modes.
  bool is_bounded() const { return mixed.strength < named_strength(); }
};

struct Design {
  Status status = Status::bad_input;
  /// With the status `outside_rules`.
  std::optional<Fault> unruled;
  SectionCache::Solved sections;
  double yield_stress = not_a_number;
  LimitedRatio yield_limit{};
  /// As in the brief.
  std::array<CaseDesign, Brief::max_cases> cases;
  /// The left side of H1.2, and the square root of that of H2. Each is 0 if nothing is required.
  double interaction = 0;
  double shear_interaction = 0;

  double utilisation() const { return max(interaction, shear_interaction); }
  /// The load case whose mixed buckle takes the most from its strength, if one takes any.
  std::optional<std::size_t> most_bounded_case() const;
};

/// From a brief's parameters to strengths.
class Designer {
 public:
  explicit Designer(Parameters& parameters);
  Designer(const Designer&) = delete;
  Designer& operator=(const Designer&) = delete;

  const Brief& brief() const { return brief_; }

  /// One for each point. An empty point is `bad_input`; any other has each value in its domain.
  std::vector<Design> design(std::span<const std::span<const double>> points, DesignCaches& caches,
                             Worker& worker) const;

  /// False if the point surely has no status `outside_rules`. This solves nothing.
  bool may_be_outside_rules(std::span<const double> point) const;

 private:
  void find_sections(std::span<const std::span<const double>> points, SectionCache& cache,
                     Worker& worker, std::span<Design> designs) const;
  void finish_case(std::size_t index, std::span<const double> point, Design& design) const;
  void allow_for_fasteners(std::span<const double> point, CaseDesign& column, Design& design) const;
  void bound_case(std::size_t index, std::span<const MemberToSolve> members,
                  std::span<Design* const> designs, CurveCache& cache, Worker& worker) const;
  BoundRule bound_rule(std::size_t index, std::span<const double> point,
                       const CaseDesign& result) const;
  void check_requirements(std::span<const double> point, Design& design) const;

  Brief brief_;
  /// For each load case.
  std::vector<SectionSolver> solvers_;
};

}  // namespace bucklemap::detail
