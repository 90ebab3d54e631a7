#pragma once

#include <functional>

#include <bucklemap/detail/section/exact_adapter.hpp>

#include "host/section/member/member.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// The one way to the exact kernels. It takes many sections of one member's topology at once, so
/// that they fill the SIMD lanes.
///
/// As in the kernels, a root is a strain: the peak compression over E. Lengths are in section
/// sizes.
class ExactSolver {
 public:
  struct Request {
    std::span<const double> point;
    const LoadedSection<double>* loaded;
    /// In place of the member's own length and m. A length of NaN gives `bad_input`.
    std::optional<double> length = {}, half_waves = {};
    /// These count as bends when modes are told apart.
    FlatSet ignored_flats = {};
  };

  struct RootOptions {
    Space space = Space::whole;
    bool finds_shares = false;
  };
  struct Root {
    Status status;
    /// NaN unless the status is `ok`. So is the share, and also unless it was asked for.
    double strain, overall_share;
  };

  /// Some neighbouring waves of one section, as `StationKernel` takes and gives them.
  using StationValues = std::array<double, StationKernel::stations>;
  struct StationRequest {
    Request section;
    StationValues half_waves, guesses;
  };
  struct Stations {
    StationValues strains, overall_shares;
  };

  /// One minimum of a signature curve. It has a mode and shares only if it was to be named.
  struct Minimum {
    double strain, half_wave, mode, local, distortional, overall;
  };
  struct Curve {
    Status status;
    /// From long waves to short.
    std::vector<Minimum> minima;
  };
  enum class Naming : std::uint8_t { no, yes };

  /// As `ExactJob::MinimumOutput`, in its order. A strain is NaN where there is none.
  using ModeValue = std::array<double, static_cast<std::size_t>(ExactJob::MinimumOutput::count)>;
  struct ModeValues {
    Status status;
    ModeValue local, distortional;
  };

  struct Crest {
    double half_waves;
    /// For each wall of the order of elimination, at each of its stations.
    std::vector<std::vector<NodeVector<double>>> movements;
  };
  struct Crests {
    Status status;
    std::vector<Crest> of_roots;
  };

  /// Keeps a reference to `member`.
  ExactSolver(const Member& member, EliminationOrder order,
              double tolerance = ExactJob{}.tolerance);

  const EliminationOrder& order() const { return order_; }

  std::vector<Root> roots(std::span<const Request> requests, const RootOptions& options,
                          Worker& worker) const;
  std::vector<Stations> stations(std::span<const StationRequest> requests, Worker& worker) const;
  /// Tells of each request whether its strain is surely stable, from its length to twice that.
  std::vector<bool> are_stable_octaves(std::span<const Request> requests,
                                       std::span<const double> strains, Worker& worker) const;
  std::vector<Curve> minima(std::span<const Request> requests, Naming naming, Worker& worker) const;
  /// The lowest local and distortional minima, or the values for design.
  std::vector<ModeValues> mode_values(std::span<const Request> requests, ExactJob::Minima wanted,
                                      Worker& worker) const;
  /// The shapes of the lowest `roots`, with each wall in so many `segments`. The order must cover
  /// the whole section.
  Crests crests(const Request& request, int roots, int segments, Worker& worker) const;

  /// A job for this section, which asks for one root and nothing else.
  ExactJob job() const;
  /// One row of that job's inputs.
  std::vector<double> inputs_of(const Request& request) const;

  /// For a sweep, whose kernel writes straight into its tile. The adapter borrows from this, and
  /// from `job`. Its outputs are left for the caller to add.
  ExactAdapter adapter(const ExactJob& job) const;
  /// Fills the kernel's `inputs` and the model's `own` columns from a tile's `parameters`, as a GPU
  /// would. Returns the rows that have a fault.
  std::vector<std::size_t> lay_out(const ExactAdapter& adapter, const Columns& parameters,
                                   Columns& inputs, Columns& own) const;

 private:
  /// It leaves room for so many more columns.
  Columns pack(const ExactJob& job, std::span<const Request> requests, int more = 0) const;

  const Member& member_;
  EliminationOrder order_;
  double tolerance_;
};

}  // namespace bucklemap::detail
