#pragma once

#include "host/file/packed_tile.hpp"
#include "host/grid/grid.hpp"
#include "host/run/tiles/sampler.hpp"

namespace bucklemap::detail {

/// For each parameter.
std::vector<ParameterSource> sources_of(const Grid& grid);

/// Hands whole tiles of a sweep to a worker that can lay them out and pack them itself.
class DevicePlan {
 public:
  /// Returns nothing if the model has no device form. One of `grid` and `sampler` is null. It keeps
  /// a reference to the study.
  static std::optional<DevicePlan> of(const Study& study, const Grid* grid, const Sampler* sampler,
                                      const Layout& layout, const FileOrder& order);

  /// Nothing if the tile is left to the host.
  std::optional<Tally> sweep(Worker& worker, const CurveSharing* curves, PackedTile& packed) const;

 private:
  DevicePlan(const Study& study, const FileOrder& order) : study_(&study), order_(order) {}

  void add_samples(const Sampler& sampler);

  const Study* study_;
  FileOrder order_;
  std::vector<ParameterSource> parameters_;
  /// The file's datasets.
  std::vector<StoredColumn> columns_;
};

}  // namespace bucklemap::detail
