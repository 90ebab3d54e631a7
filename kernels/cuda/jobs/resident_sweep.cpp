#include "kernels/cuda/jobs/resident_sweep.hpp"

#include "kernels/cuda/handover.hpp"

namespace bucklemap::detail {
namespace {

std::size_t room_of(const WholeSweep& sweep) {
  return std::visit([&](const auto& adapter) { return adapter.room(sweep.tile.parameters.size()); },
                    sweep.adapter);
}

/// Laying a row out, solving it and handing it over work in the same doubles, in turn.
std::size_t working_room(const WholeSweep& sweep, int team) {
  return std::max({scratch_for(sweep.kernel, team), handover_room(sweep.kernel), room_of(sweep)});
}

std::span<const double> values_of(const GridAxis& axis) {
  return {axis.values, axis.values != nullptr ? axis.length : 0};
}

}  // namespace

template <class Item>
std::span<const Item> ResidentSweep::add(std::span<const Item> table) {
  Item* const staged = staging_.take<Item>(table.size());
  if (staging_.fit()) std::ranges::uninitialized_copy(table, std::span(staged, table.size()));
  return {memory_.take<Item>(table.size()), table.size()};
}

ResidentSweep::ResidentSweep(Queue& queue, const WholeSweep& sweep,
                             std::span<const std::byte> lasting)
    : queue_(queue),
      sweep_(sweep),
      staging_(queue.staging()),
      memory_(queue.memory()),
      adapter_(sweep.adapter),
      tile_(sweep.tile),
      lasting_(add(lasting).data()) {
  std::vector<ParameterSource> sources(tile_.parameters.begin(), tile_.parameters.end());
  for (ParameterSource& source : sources) {
    source.axis.values = add(values_of(source.axis)).data();
    source.scatter.draws = add(source.scatter.draws);
  }
  tile_.design.directions = add(tile_.design.directions);
  tile_.rules.for_each_table([&](auto& table) { table = add(table); });
  lasting_bytes_ = staging_.taken();

  std::visit([&](auto& chosen) { chosen.for_each_table([&](auto& table) { table = add(table); }); },
             adapter_);
  staged_parameters_ = staging_.take<ParameterSource>(0);
  tile_.parameters = add<ParameterSource>(sources);
  staged_columns_ = staging_.take<StoredColumn>(0);
  tile_.columns = add(tile_.columns);
  table_bytes_ = staging_.taken();
}

std::size_t ResidentSweep::table_bytes(const WholeSweep& sweep) {
  std::size_t bytes = 0;
  const auto count = [&bytes](const auto& table) {
    bytes += table.size_bytes() + MemoryParts::alignment;
  };
  for (const ParameterSource& source : sweep.tile.parameters) {
    count(values_of(source.axis));
    count(source.scatter.draws);
  }
  count(sweep.tile.design.directions);
  std::visit([&](auto adapter) { adapter.for_each_table(count); }, sweep.adapter);
  PointRules(sweep.tile.rules).for_each_table(count);
  count(sweep.tile.parameters);
  count(sweep.tile.columns);
  return bytes;
}

std::size_t ResidentSweep::row_bytes(const WholeSweep& sweep, int team) {
  const KernelSizes sizes = sizes_of(sweep.kernel);
  return sizeof(double) * (sweep.tile.parameters.size() + sweep.own_columns + sizes.inputs +
                           sizes.outputs + working_room(sweep, team)) +
         (sweep.lengths ? sharing_bytes(sweep.kernel) : 0);
}

std::size_t ResidentSweep::launch_bytes(const Device& device, const WholeSweep& sweep,
                                        std::size_t rows) {
  const std::size_t count = std::min(rows, 2 * device.full_launch());
  return count * row_bytes(sweep, team_for(device, sweep.kernel, count)) + launch_slack;
}

void ResidentSweep::place_parameter(std::size_t parameter, const double* by_row) {
  if (staging_.fit()) staged_parameters_[parameter].axis.values = by_row;
}

void ResidentSweep::place_column(std::size_t column, void* target) {
  if (staging_.fit()) staged_columns_[column].target = static_cast<std::byte*>(target);
}

void ResidentSweep::upload() { queue_.upload_tables(lasting_bytes_, table_bytes_); }

std::size_t ResidentSweep::most_rows() const {
  return (memory_.left() - std::min(memory_.left(), launch_slack)) / row_bytes(sweep_, 1);
}

void ResidentSweep::solve(std::size_t offset, std::size_t count, const RowChoice& choice) const {
  std::optional<RowSections> sections;
  if (sweep_.lengths)
    sections = RowSections::of_grid(*sweep_.lengths, tile_.order,
                                    tile_.first + offset + choice.first, count);
  solve(offset, count, choice, sections);
}

void ResidentSweep::solve(std::size_t offset, std::size_t count, const RowChoice& choice,
                          const std::optional<RowSections>& sections) const {
  int team = team_for(queue_.device(), sweep_.kernel, count);
  while (team > 1 && count * row_bytes(sweep_, team) + launch_slack > memory_.left()) team /= 2;

  MemoryParts memory = memory_;
  const KernelSizes sizes = sizes_of(sweep_.kernel);
  SweepRows rows{};
  rows.count = count;
  rows.points = memory.take<double>(tile_.parameters.size() * count);
  rows.input_count = static_cast<int>(sizes.inputs);
  rows.inputs = memory.take<double>(sizes.inputs * count);
  rows.results = memory.take<double>(sizes.outputs * count);
  rows.kept = memory.take<double>(sweep_.own_columns * count);
  rows.room = memory.take<double>(working_room(sweep_, team) * count);
  rows.room_per_row = room_of(sweep_);
  rows.choice = choice;

  SweepTile tile = tile_;
  tile.first += offset;
  queue_lay_out(tile, adapter_, rows, Spread::on(queue_, count, 1));
  TileView solved{rows.inputs, rows.results, count, count, rows.room};
  if (sections) queue_sharing(queue_, sweep_.kernel, team, *sections, memory, solved);
  queue_kernel(sweep_.kernel, solved, Spread::on(queue_, count, team));
  queue_handover(sweep_.kernel, solved, Spread::on(queue_, count, 1));
  queue_packing(tile, adapter_, rows, Spread::on(queue_, count, 1));
  check_launches();
}

}  // namespace bucklemap::detail
