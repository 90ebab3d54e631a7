#pragma once

#include <bucklemap/sweep.hpp>

#include "host/run/tiles/device_plan.hpp"
#include "host/run/tiles/shared_roots.hpp"

namespace bucklemap::detail {

/// What a sweep computes, and how its file holds it.
struct SweepPlan {
  explicit SweepPlan(const Config& config, const std::optional<Shard>& share = {});
  SweepPlan(const SweepPlan&) = delete;
  SweepPlan& operator=(const SweepPlan&) = delete;

  void record_backend(const std::string& name) { layout.attributes["backend"] = name; }

  /// The points of the whole sweep that a block of this file holds.
  Tile source_of(std::uint64_t block) const;

  /// A shard stays uncompressed until it is merged.
  Packing packing() const {
    return study.compress && !shard ? Packing::compressed : Packing::contiguous;
  }

  /// Solves `packed.tile()` into `packed`, without its checksums.
  Tally compute(TileSolver& solver, PackedTile& packed) const;

  Study study;
  /// One or the other.
  std::optional<Grid> grid;
  std::optional<Sampler> sampler;
  std::optional<SharedRoots> shared_roots;
  std::optional<Shard> shard;
  Layout layout;

 private:
  FileOrder order() const;

  std::optional<DevicePlan> device_;
};

/// That of a shard's file, if it is one.
std::optional<Shard> shard_of(const Layout& layout);

}  // namespace bucklemap::detail
