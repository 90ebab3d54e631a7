#include "host/run/sweep_plan.hpp"

#include <bucklemap/bucklemap.hpp>

#include "host/config/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::size_t blocks_per_tile = 8;
constexpr std::uint64_t least_blocks = 1024;

void add_parameter(Layout& layout, const Parameter& parameter) {
  if (parameter.is_axis()) {
    layout.dimensions.push_back({parameter.name, parameter.meaning, parameter.values.size(),
                                 parameter.values, parameter.domain.is_whole(),
                                 parameter.logarithmic});
  } else if (parameter.values.front() == governing) {
    layout.attributes[parameter.name] = "governing";
  } else {
    layout.attributes[parameter.name] = parameter.values.front();
  }
}

Layout layout_of(const Study& study, const Grid& grid, const std::string& backend) {
  Layout layout;
  // A small sweep has small blocks, so that it too can be split into shards.
  layout.block_points = std::clamp<std::uint64_t>(grid.points() / least_blocks, 1,
                                                  study.model->tile_points() / blocks_per_tile);
  layout.attributes = {{"complete", std::int64_t{0}},
                       {"config", study.config.text},
                       {"version", std::string(version())},
                       {"backend", backend},
                       {"method", study.method},
                       {"tolerance", study.tolerance}};
  for (const Config::Override& given : study.config.overrides) {
    layout.attributes[std::string(override_prefix) + given.key] = given.value;
  }
  for (const std::size_t i : grid.order()) add_parameter(layout, study.parameters[i]);
  for (const OutputColumn& output : study.outputs) {
    const bool narrowed = study.single_precision && output.type == Output::Type::real;
    layout.datasets.push_back({output.name, output.meaning,
                               narrowed ? Storage::float32 : storage_of(output.type),
                               output.words});
  }
  return layout;
}

void restrict_to(const Shard& shard, Layout& layout) {
  if (shard.index >= shard.count) {
    refuse("--shard", "{}/{} does not exist. Shards count from 0, so give 0 to N-1 of N.",
           shard.index, shard.count);
  }
  const std::uint64_t blocks = layout.blocks();
  if (shard.count > blocks) {
    refuse("--shard", "this sweep splits into {} shards at most. Use fewer.", with_commas(blocks));
  }
  const std::uint64_t before_last = (blocks - 1 - shard.index) / shard.count;
  const std::uint64_t points = before_last * layout.block_points +
                               layout.block(shard.index + before_last * shard.count).count;
  layout.dimensions = {{"point", "", points}};
  layout.attributes["shard_index"] = static_cast<std::int64_t>(shard.index);
  layout.attributes["shard_count"] = static_cast<std::int64_t>(shard.count);
}

}  // namespace

std::optional<Shard> shard_of(const Layout& layout) {
  if (layout.whole("shard_count") < 1) return {};
  return Shard{static_cast<std::uint64_t>(layout.whole("shard_index")),
               static_cast<std::uint64_t>(layout.whole("shard_count"))};
}

SweepPlan::SweepPlan(const Config& config, const std::string& backend,
                     const std::optional<Shard>& share)
    : study(config), grid(study.parameters), shard(share), layout(layout_of(study, grid, backend)) {
  if (shard) restrict_to(*shard, layout);
}

Tile SweepPlan::source_of(std::uint64_t block) const {
  const std::uint64_t source = shard ? block * shard->count + shard->index : block;
  return {source * layout.block_points, layout.block(block).count};
}

Tally SweepPlan::compute(TileSolver& solver, PackedTile& packed) const {
  solver.parameters().resize(study.parameters.size(), packed.tile().count);
  for (std::size_t i = 0; i < packed.checksums().size(); ++i) {
    grid.lay_out_at(i * layout.block_points, source_of(packed.first_block() + i),
                    solver.parameters());
  }
  const Tally tally = solver.solve();
  for (std::size_t i = 0; i < layout.datasets.size(); ++i) {
    store(solver.result(study.outputs[i]), layout.datasets[i].storage, packed.dataset(i).data());
  }
  packed.seal();
  return tally;
}

}  // namespace bucklemap::detail
