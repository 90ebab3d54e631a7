#pragma once

#include "host/file/packed_tile.hpp"
#include "host/grid/grid.hpp"
#include "host/run/tiles/sampler.hpp"

namespace bucklemap::detail {

/// For each parameter.
std::vector<ParameterSource> sources_of(const Grid& grid);
/// Without a column it is all zeros.
StoredColumn stored_column(const std::optional<ColumnId>& column,
                           Storage storage = Storage::float64);
/// `adapter` is the model's.
WholeSweep whole_sweep(const Model& model, const AnyAdapter& adapter, const SweepTile& tile);

/// Hands whole tiles of a sweep to a worker that can lay them out and pack them itself.
class DevicePlan {
 public:
  /// Nothing if the model has no adapter. One of `grid` and `sampler` is null. It keeps a reference
  /// to the study.
  static std::optional<DevicePlan> of(const Study& study, const Grid* grid, const Sampler* sampler,
                                      const Layout& layout, const FileOrder& order);

  /// Nothing if the tile is left to the host.
  std::optional<Tally> sweep(Worker& worker, PackedTile& packed) const;

 private:
  DevicePlan(const Study& study, const AnyAdapter& adapter, const FileOrder& order)
      : study_(&study), adapter_(adapter), order_(order) {}

  void add_samples(const Sampler& sampler);

  const Study* study_;
  AnyAdapter adapter_;
  FileOrder order_;
  std::vector<ParameterSource> parameters_;
  /// The file's datasets.
  std::vector<StoredColumn> columns_;
};

}  // namespace bucklemap::detail
