#pragma once

#include "host/design/overall_buckling.hpp"
#include "host/design/section_cache.hpp"

namespace bucklemap::detail {

/// A member's strength under one load case.
struct CaseDesign {
  const ElasticSection* section = nullptr;
  OverallBuckling overall;
  ElasticLimits<double> elastic{};
  Strengths<double> strengths{};
  bool within_limits = false;
  SafetyFactors factors{};
  /// For a beam with a plain web.
  std::optional<WebShear> shear;
  SafetyFactors factors_for_shear{};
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
};

/// From a brief's parameters to strengths.
class Designer {
 public:
  explicit Designer(Parameters& parameters);
  Designer(const Designer&) = delete;
  Designer& operator=(const Designer&) = delete;

  const Brief& brief() const { return brief_; }

  /// One for each point. An empty point is `bad_input`; any other has each value in its domain.
  std::vector<Design> design(std::span<const std::span<const double>> points, SectionCache& cache,
                             Worker& worker) const;

  template <class Number>
  Strengths<Number> strengths(const LoadCase& load, const ElasticLimits<Number>& elastic) const {
    return load.bends() ? beam_strengths(elastic) : column_strengths(elastic, brief_.standard);
  }

 private:
  void find_sections(std::span<const std::span<const double>> points, SectionCache& cache,
                     Worker& worker, std::span<Design> designs) const;
  void finish_case(std::size_t index, std::span<const double> point, Design& design) const;
  void check_requirements(std::span<const double> point, Design& design) const;

  Brief brief_;
  /// For each load case.
  std::vector<SectionSolver> solvers_;
};

}  // namespace bucklemap::detail
