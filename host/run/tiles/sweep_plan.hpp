#pragma once

#include <bucklemap/sweep.hpp>

#include "host/run/tiles/device_plan.hpp"
#include "host/run/tiles/shared_curves.hpp"
#include "host/run/tiles/shared_roots.hpp"

namespace bucklemap::detail {

/// What a sweep computes, and how its file holds it.
struct SweepPlan {
  /// The last is for a file that exists already, and says how large its blocks are.
  explicit SweepPlan(const Config& config, const std::optional<Shard>& share = {},
                     std::optional<std::uint64_t> stored_block_points = {});
  SweepPlan(const SweepPlan&) = delete;
  SweepPlan& operator=(const SweepPlan&) = delete;

  void record_backend(const std::string& name) { layout.attributes["backend"] = name; }

  /// Tells the plan that so many processes will take its tiles in turn.
  void divide_among(std::uint64_t processes) {
    if (grid) shared_curves = share_curves(study, *grid, processes * (shard ? shard->count : 1));
  }

  /// The points of the whole sweep that a block of this file holds.
  Tile source_of(std::uint64_t block) const;

  /// The points that are solved for each one that is stored.
  std::uint64_t variants() const { return study.reduction ? study.reduction->variants : 1; }
  std::uint64_t solved_points() const { return layout.points() * variants(); }
  /// From a solved point's place, among all those of this file, to its number.
  FileOrder solved_order() const;

  /// A shard stays uncompressed until it is merged.
  Packing packing() const {
    return study.compress && !shard ? Packing::compressed : Packing::contiguous;
  }

  /// Solves `packed.tile()` into `packed`, without its checksums. A reduction has its own way.
  Tally compute(TileSolver& solver, PackedTile& packed) const;

  Study study;
  /// One or the other.
  std::optional<Grid> grid;
  std::optional<Sampler> sampler;
  std::optional<SharedRoots> shared_roots;
  /// It is null unless the grid's sections have enough lengths to share their curves.
  std::unique_ptr<CurveSharing> shared_curves;
  std::optional<Shard> shard;
  Layout layout;

 private:
  void lay_out_samples();
  void lay_out_grid();

  std::optional<DevicePlan> device_;
};

/// That of a shard's file, if it is one.
std::optional<Shard> shard_of(const Layout& layout);

}  // namespace bucklemap::detail
