#pragma once

#include "host/exact/exact_solver.hpp"

namespace bucklemap::detail {

/// An elastic buckling load or moment. It is infinite if there is none, and NaN if it was not
/// found.
struct Critical {
  double value = infinity;
  double half_wave = not_a_number;
  /// It is that of the same section with no springs or restraints.
  bool is_unsupported = false;

  /// One that was not found spoils the other.
  void keep_lower(const Critical& other) {
    if (std::isnan(other.value) || other.value < value) *this = other;
  }
};

/// The exact solver's answers, as the loads or moments that a design uses.
class CriticalLoads {
 public:
  struct Query {
    std::span<const double> point;
    const LoadedSection<double>* loaded;
    double half_wave = not_a_number;
    /// They count as bends when modes are told apart.
    FlatSet ignored_flats = {};
    /// With those flats in line with their neighbours. It is null if that moves none.
    const LoadedSection<double>* straightened = nullptr;
    /// These are for the stations of a curve. A station that `follows` is solved with the query
    /// before it, which is of the same section, as `StationKernel` does.
    double likely_strain = not_a_number;
    bool follows = false;
  };
  struct ForDesign {
    Critical local, distortional;
  };

  struct SharedRoot {
    /// NaN if it was not found.
    double strain;
    double overall_share;
  };

  /// Keeps a reference to `member`.
  CriticalLoads(const Member& member, EliminationOrder order)
      : member_(member), solver_(member, std::move(order)) {}

  std::vector<ForDesign> values_for_design(std::span<const Query> queries, Worker& worker) const;

  /// At each query's half-wave. One above the limit of thin-wall theory is given as that limit.
  std::vector<Critical> roots(std::span<const Query> queries, Space space, Worker& worker) const;

  /// A station of a curve is good to 2e-5, and so can be solved sooner.
  enum class Precision : std::uint8_t { exact, of_stations };

  /// Finds the roots for the whole section, with the share of each buckle that is overall. Where a
  /// query ignores flats, that is the greater of the shares with them and without them.
  std::vector<SharedRoot> shared_roots(std::span<const Query> queries, Precision precision,
                                       Worker& worker) const;

  /// Tells of each query whether its load is surely stable, from its half-wave to twice that.
  std::vector<bool> are_stable_octaves(std::span<const Query> queries,
                                       std::span<const double> loads, Worker& worker) const;

  /// The lowest point of the signature curve at that half-wave or any shorter one.
  std::vector<Critical> lowest_up_to(std::span<const Query> queries, Worker& worker) const;

 private:
  /// Both are NaN where either fails.
  std::vector<SharedRoot> try_shares(std::span<const Query> queries, Worker& worker) const;
  std::vector<SharedRoot> try_stations(std::span<const Query> queries, Worker& worker) const;
  /// A buckle whose shares cannot be found counts as wholly overall, which gives it the least
  /// reserve.
  std::vector<SharedRoot> sure_shares(std::span<const Query> queries, Precision precision,
                                      Worker& worker) const;
  void count_parts_as_overall(std::span<const Query> queries, std::span<SharedRoot> roots) const;

  const Member& member_;
  ExactSolver solver_;
};

}  // namespace bucklemap::detail
