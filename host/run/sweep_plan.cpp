#include "host/run/sweep_plan.hpp"

#include <bucklemap/bucklemap.hpp>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::size_t blocks_per_tile = 8;
constexpr std::uint64_t least_blocks = 1024;

Dataset dataset_of(const Study& study, const Output& output) {
  const bool narrowed = study.single_precision && output.type == Output::Type::real;
  return {output.name, output.meaning, narrowed ? Storage::float32 : storage_of(output.type),
          output.words};
}

void add_attributes(const Study& study, Layout& layout) {
  layout.attributes = {{"complete", std::int64_t{0}},
                       {"config", study.config.text},
                       {"version", std::string(version())},
                       {"method", study.method},
                       {"tolerance", study.tolerance}};
  for (const Config::Override& given : study.config.overrides) {
    layout.attributes[std::string(override_prefix) + given.key] = given.value;
  }
  for (const Parameter& parameter : study.parameters) {
    if (parameter.is_axis()) continue;
    const double value = parameter.values.front();
    const std::string word = parameter.word(value);
    layout.attributes[parameter.name] = word.empty() ? h5::Attribute(value) : word;
  }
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

SweepPlan::SweepPlan(const Config& config, const std::optional<Shard>& share)
    : study(config), shard(share) {
  add_attributes(study, layout);
  if (study.sampling) {
    sampler.emplace(study);
    layout.dimensions = {{"sample", "", study.sampling->count + study.sampling->near_limits}};
    std::vector<std::string> features;
    for (const Output& column : sampler->outputs()) {
      layout.datasets.push_back(dataset_of(study, column));
      if (study.find(column.name)) features.push_back(column.name);
    }
    layout.attributes["sampled"] = fmt::format("{}", fmt::join(features, " "));
  } else {
    for (const std::size_t i : grid.emplace(study.parameters).order()) {
      const Parameter& axis = study.parameters[i];
      if (!axis.is_axis()) continue;
      layout.dimensions.push_back({axis.name, axis.meaning, axis.values.size(),
                                   axis.is_named() ? std::vector<double>() : axis.values,
                                   axis.domain.is_whole(), axis.logarithmic, axis.names()});
    }
    const std::optional<Sharing> sharing = study.model->sharing();
    if (sharing && grid->axis(sharing->parameter).length > 1) shared_roots.emplace(*sharing, *grid);
  }
  for (const Output& output : study.outputs) layout.datasets.push_back(dataset_of(study, output));
  // A small sweep has small blocks, so that it too can be split into shards.
  layout.block_points = std::clamp<std::uint64_t>(layout.points() / least_blocks, 1,
                                                  study.model->tile_points() / blocks_per_tile);
  if (shard) restrict_to(*shard, layout);
  plan_channel_sweep();
}

FileOrder SweepPlan::order() const {
  return {layout.block_points, shard ? shard->index : 0, shard ? shard->count : 1};
}

Tile SweepPlan::source_of(std::uint64_t block) const {
  return {order().point_at(block * layout.block_points), layout.block(block).count};
}

/// The mode is counted, and so comes last if it is not stored.
void SweepPlan::plan_channel_sweep() {
  std::vector<ColumnId> columns(study.outputs.size());
  std::ranges::transform(study.outputs, columns.begin(), &OutputColumn::column);
  if (std::ranges::count(columns, ColumnPlan::mode()) == 0) columns.push_back(ColumnPlan::mode());
  channel_sweep_ = study.model->channel_sweep(columns);
  if (!channel_sweep_) return;
  channel_sweep_->order = order();
  for (const Parameter& parameter : study.parameters) {
    const std::size_t i = channel_sweep_->parameter_count++;
    channel_sweep_->parameters.at(i) = {grid ? grid->axis(i) : GridAxis{parameter.values.data()},
                                        sampler && parameter.is_axis()};
  }
}

std::optional<Tally> SweepPlan::sweep_whole(TileSolver& solver, PackedTile& packed) const {
  if (!channel_sweep_) return {};
  ChannelSweep sweep = *channel_sweep_;
  sweep.first = packed.tile().first;
  for (std::size_t i = 0; i < sweep.parameter_count; ++i) {
    auto& [axis, is_by_row] = sweep.parameters.at(i);
    if (is_by_row) axis.values = solver.parameters()[i].data();
  }
  const std::size_t rows = packed.tile().count;
  std::vector<std::byte> unstored(sweep.output_count > study.outputs.size() ? rows : 0);
  sweep.outputs.at(sweep.output_count - 1).storage = Storage::uint8;
  sweep.outputs.at(sweep.output_count - 1).target = unstored.data();
  std::span<const std::byte> modes = unstored;
  std::size_t dataset = layout.datasets.size() - study.outputs.size();
  for (std::size_t i = 0; i < study.outputs.size(); ++i, ++dataset) {
    sweep.outputs.at(i).storage = layout.datasets[dataset].storage;
    sweep.outputs.at(i).target = packed.dataset(dataset).data();
    if (study.outputs[i].column == ColumnPlan::mode()) modes = packed.dataset(dataset);
  }
  if (!solver.tile().worker().sweep(sweep, rows)) return {};
  Tally tally;
  count_flags(modes, tally.modes);
  count_flags<std::byte>(packed.dataset(dataset - 1), tally.statuses);
  return tally;
}

Tally SweepPlan::compute(TileSolver& solver, PackedTile& packed) const {
  std::size_t dataset = 0;
  const auto pack = [&](std::span<const double> values) {
    store(values, layout.datasets[dataset].storage, packed.dataset(dataset).data());
    ++dataset;
  };
  std::vector<Tile> sources(packed.checksums().size());
  for (std::size_t i = 0; i < sources.size(); ++i) sources[i] = source_of(packed.first_block() + i);
  if (sampler) sampler->draw(sources, solver, pack);
  if (const std::optional<Tally> tally = sweep_whole(solver, packed)) return *tally;
  if (grid) {
    solver.parameters().resize(study.parameters.size(), packed.tile().count);
    for (std::size_t i = 0; i < sources.size(); ++i)
      grid->lay_out_at(i * layout.block_points, sources[i], solver.parameters());
  }
  const std::size_t shared_blocks = shared_roots ? sources.size() : 0;
  const Tally tally = solver.solve([&] {
    for (std::size_t i = 0; i < shared_blocks; ++i)
      shared_roots->recall(sources[i], i * layout.block_points, solver.tile());
  });
  for (std::size_t i = 0; i < shared_blocks; ++i)
    shared_roots->remember(sources[i], i * layout.block_points, solver.tile());
  for (const OutputColumn& output : study.outputs) pack(solver.result(output));
  return tally;
}

}  // namespace bucklemap::detail
