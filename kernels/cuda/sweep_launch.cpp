#include "kernels/cuda/sweep_launch.hpp"

#include <cstring>

#include "kernels/cuda/memory_parts.hpp"

namespace bucklemap::detail {
namespace {

std::size_t room_of(const WholeSweep& sweep) {
  return std::visit([&](const auto& adapter) { return adapter.room(sweep.tile.parameters.size()); },
                    sweep.adapter);
}

/// The tables of one launch. They lie alike in both memories, and so go up in one copy.
class Tables {
 public:
  explicit Tables(const Queue& queue)
      : queue_(queue), staging_(queue.staging()), memory_(queue.memory()) {}

  /// Returns the table as the device sees it.
  template <class Item>
  std::span<const Item> add(std::span<const Item> table) {
    std::ranges::uninitialized_copy(table,
                                    std::span(staging_.take<Item>(table.size()), table.size()));
    return {memory_.take<Item>(table.size()), table.size()};
  }

  /// Room for a table that is filled later, in the staging memory and on the device.
  template <class Item>
  std::pair<Item*, const Item*> reserve(std::size_t count) {
    return {staging_.take<Item>(count), memory_.take<Item>(count)};
  }

  /// What follows the tables in each memory.
  MemoryParts rest_of_staging() const { return staging_; }
  MemoryParts rest_of_memory() const { return memory_; }

  void upload() {
    std::byte* const start = queue_.staging().data();
    queue_.upload(queue_.memory().data(), start, staging_.take<std::byte>(0) - start);
  }

 private:
  const Queue& queue_;
  MemoryParts staging_, memory_;
};

/// An axis that is longer than the launch goes as the values of its rows.
std::span<const ParameterSource> add_parameters(const SweepTile& tile, std::size_t rows,
                                                Tables& tables) {
  std::vector<ParameterSource> sources(tile.parameters.begin(), tile.parameters.end());
  for (ParameterSource& source : sources) {
    GridAxis& axis = source.axis;
    source.is_by_row = !source.range && axis.length > rows;
    const std::size_t count = source.is_by_row ? rows : axis.length;
    const auto [staged, there] = tables.reserve<double>(count);
    for (std::size_t i = 0; i < count; ++i)
      staged[i] =
          axis.values[source.is_by_row ? axis.index_at(tile.order.point_at(tile.first + i)) : i];
    axis.values = there;
  }
  return tables.add<ParameterSource>(sources);
}

bool is_pinned(const Queue& queue, const std::byte* place) {
  const std::span<std::byte> pinned = queue.tile_memory();
  return !std::less()(place, pinned.data()) && std::less()(place, std::to_address(pinned.end()));
}

/// Copies each packed column to its target, by way of `staging` if that is not pinned, and waits.
void fetch(const Queue& queue, std::span<const StoredColumn> targets, const StoredColumn* packed,
           std::size_t first, std::size_t rows, MemoryParts staging) {
  std::vector<std::pair<std::span<std::byte>, std::byte*>> detours;
  for (const StoredColumn& column : targets) {
    const std::size_t size = size_of(column.storage);
    const std::span target(column.target + first * size, rows * size);
    std::byte* landing = target.data();
    if (!is_pinned(queue, landing))
      detours.emplace_back(target, landing = staging.take<std::byte>(target.size()));
    queue.download(landing, packed++->target, target.size());
  }
  queue.wait();
  for (const auto& [target, landing] : detours) std::memcpy(target.data(), landing, target.size());
}

}  // namespace

Footprint footprint_of(const WholeSweep& sweep, std::size_t scratch) {
  const SweepTile& tile = sweep.tile;
  // For the tables of the tile itself, and the arrays of its rows.
  constexpr std::size_t other_parts = 10;
  std::size_t fixed =
      tile.design.directions.size_bytes() + tile.parameters.size_bytes() +
      tile.columns.size_bytes() +
      (other_parts + tile.parameters.size() + tile.columns.size()) * MemoryParts::alignment;
  std::visit(
      [&](auto adapter) {
        adapter.for_each_table(
            [&](const auto& table) { fixed += table.size_bytes() + MemoryParts::alignment; });
      },
      sweep.adapter);
  std::size_t staged = tile.columns.size();
  for (const ParameterSource& source : tile.parameters) {
    if (source.range) fixed += source.axis.length * sizeof(double);
    staged += !source.range && source.axis.length > 1 ? 1 : 0;
  }
  const KernelSizes sizes = sizes_of(sweep.kernel);
  const std::size_t in_memory = staged + tile.parameters.size() + sweep.own_columns + sizes.inputs +
                                sizes.outputs + std::max(scratch, room_of(sweep));
  return {in_memory * sizeof(double), staged * sizeof(double), fixed};
}

void launch_sweep(const Queue& queue, const WholeSweep& sweep, std::size_t first, std::size_t count,
                  int team) {
  Tables tables(queue);
  AnyAdapter adapter = sweep.adapter;
  std::visit(
      [&](auto& chosen) { chosen.for_each_table([&](auto& table) { table = tables.add(table); }); },
      adapter);
  SweepTile tile = sweep.tile;
  tile.first += first;
  tile.design.directions = tables.add(tile.design.directions);
  tile.parameters = add_parameters(tile, count, tables);
  const auto [packed, columns] = tables.reserve<StoredColumn>(tile.columns.size());
  tile.columns = {columns, tile.columns.size()};

  MemoryParts memory = tables.rest_of_memory();
  for (std::size_t i = 0; i < tile.columns.size(); ++i) {
    packed[i] = sweep.tile.columns[i];
    packed[i].target = memory.take<std::byte>(count * size_of(packed[i].storage));
  }
  const KernelSizes sizes = sizes_of(sweep.kernel);
  SweepRows rows{};
  rows.count = count;
  rows.points = memory.take<double>(tile.parameters.size() * count);
  rows.input_count = static_cast<int>(sizes.inputs);
  rows.inputs = memory.take<double>(sizes.inputs * count);
  rows.results = memory.take<double>(sizes.outputs * count);
  rows.kept = memory.take<double>(sweep.own_columns * count);
  // The kernel's scratch space takes its place.
  rows.room = memory.take<double>(0);
  rows.room_per_row = room_of(sweep);

  tables.upload();
  queue_lay_out(tile, adapter, rows, Spread::on(queue, count, 1));
  queue_kernel(sweep.kernel, {rows.inputs, rows.results, count, count, rows.room},
               Spread::on(queue, count, team));
  queue_packing(tile, adapter, rows, Spread::on(queue, count, 1));
  fetch(queue, sweep.tile.columns, packed, first, count, tables.rest_of_staging());
}

}  // namespace bucklemap::detail
