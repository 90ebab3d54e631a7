#include "host/run/reduce/part_solver.hpp"

namespace bucklemap::detail {

PartSolver::PartSolver(const SweepPlan& plan, std::unique_ptr<Worker> worker, std::size_t tile_rows)
    : plan_(plan),
      reduction_(*plan.study.reduction),
      solver_(plan.study, std::move(worker)),
      tile_rows_(tile_rows) {
  if (sharing_variants(plan) == 1) return;
  unshared_ = plan.study.parameters;
  unshared_[plan.study.model->traits().sharing->parameter].values.resize(1);
}

std::size_t PartSolver::sharing_variants(const SweepPlan& plan) {
  const std::optional<Sharing> sharing = plan.study.model->traits().sharing;
  const bool is_reduced =
      sharing && std::ranges::count(plan.study.reduction->over, sharing->parameter) > 0;
  return is_reduced ? plan.grid->axis(sharing->parameter).length : 1;
}

SharedAxis PartSolver::shared_axis() const {
  const Sharing sharing = *plan_.study.model->traits().sharing;
  const GridAxis axis = plan_.grid->axis(sharing.parameter);
  const auto index = [](ColumnId column) { return static_cast<int>(column.index); };
  return {static_cast<std::uint32_t>(axis.length),
          static_cast<std::uint32_t>(axis.stride),
          index(sharing.root),
          index(sharing.half_waves),
          index(sharing.known_root),
          index(sharing.known_half_waves)};
}

const Summaries& PartSolver::solve(const Part& part) {
  const bool is_whole = part.variants == reduction_.variants;
  ReducingTask task{part.groups, part.variants, reduction_.of.size(), reduction_.wants_moments, {}};
  if (is_whole) task.ranks = reduction_.ranks;
  // Fewer rows at a time would lose more than sharing gains.
  constexpr std::size_t least_rows = 64;
  if (is_whole && !unshared_.empty() &&
      part.groups * part.variants >= least_rows * sharing_variants(plan_))
    task.shared = shared_axis();
  summaries_.resize(task);
  if ((is_whole || reduction_.ranks.empty()) && reduce_on_device(part, task)) return summaries_;

  held_.resize(task);
  if (task.shared.length > 1) {
    solve_along(task.shared, part);
  } else {
    solve_in_order(part);
  }
  summarise(held_, task, summaries_);
  return summaries_;
}

bool PartSolver::reduce_on_device(const Part& part, const ReducingTask& task) {
  Worker& worker = solver_.tile().worker();
  const ColumnPlan& plan = plan_.study.model->plan();
  const std::optional<DeviceForm>& form = plan_.study.model->traits().on_device;
  if (!worker.can_sweep() || !form) return false;
  std::vector<ParameterSource> sources = sources_of(*plan_.grid);
  for (const Scatter& scatter : reduction_.scatter)
    sources[scatter.parameter].scatter = scatter.draws();
  std::vector<StoredColumn> columns;
  columns.reserve(task.outputs + 2);
  for (const OutputColumn& output : reduction_.of)
    columns.push_back(form->source_of(plan, output.column));
  const std::optional<OutputColumn>& mode = reduction_.failure_mode;
  columns.push_back(
      form->source_of(plan, mode ? std::optional(mode->column) : std::nullopt, Storage::uint8));
  columns.push_back(form->source_of(plan, ColumnPlan::status(), Storage::uint8));
  const SweepTile tile{plan_.solved_order(), part.first, {}, sources, columns};
  return worker.reduce(form->sweep(plan, tile, plan_.shared_curves.get()), task, summaries_);
}

void PartSolver::lay_out(const Grid& grid, const FileOrder& order, const Tile& places) {
  solver_.parameters().resize(plan_.study.parameters.size(), places.count);
  runs_.clear();
  for (std::size_t row = 0; row < places.count; row += runs_.back().points.count) {
    const std::uint64_t place = places.first + row;
    const std::uint64_t in_block =
        order.shards > 1 ? order.block_points - place % order.block_points : places.count;
    runs_.push_back({row, {order.point_at(place), std::min(in_block, places.count - row)}});
    grid.lay_out_at(row, runs_.back().points, solver_.parameters());
  }
  for (const Scatter& scatter : reduction_.scatter) add_scatter(scatter);
}

void PartSolver::add_scatter(const Scatter& scatter) {
  const ScatterDraws draws = scatter.draws();
  for (const auto& [first_row, points] : runs_) {
    std::size_t draw = points.first % reduction_.draws;
    for (double& value : solver_.parameters()[scatter.parameter].subspan(first_row, points.count)) {
      value = draws.drawn(value, draw);
      if (++draw == reduction_.draws) draw = 0;
    }
  }
}

template <class PlaceOf>
void PartSolver::hold(const Tally& tally, const PlaceOf& place_of) {
  const auto copy = [&]<class Held>(ColumnId column, Held* __restrict held) {
    const std::span<const double> solved = solver_.column(column);
    for (std::size_t row = 0; row < solved.size(); ++row)
      held[place_of(row)] = static_cast<Held>(solved[row]);
  };
  for (std::size_t i = 0; i < reduction_.of.size(); ++i)
    copy(reduction_.of[i].column, held_.of(i).data());
  if (reduction_.failure_mode) copy(reduction_.failure_mode->column, held_.failure_modes.data());
  if (tally.statuses[0] < solver_.tile().rows()) copy(ColumnPlan::status(), held_.statuses.data());
}

void PartSolver::solve_in_order(const Part& part) {
  const std::optional<SharedRoots>& shared = plan_.shared_roots;
  for_each_tile(held_.statuses.size(), tile_rows_, [&](const Tile& tile) {
    lay_out(*plan_.grid, plan_.solved_order(), {part.first + tile.first, tile.count});
    solver_.tile().share_curves(plan_.shared_curves.get());
    for (const Run& run : runs_) solver_.tile().number_sections(run.points);
    const std::span<const Run> recalled(runs_.data(), shared ? runs_.size() : 0);
    const Tally tally = solver_.solve([&] {
      for (const Run& run : recalled) shared->recall(run.points, run.first_row, solver_.tile());
    });
    for (const Run& run : recalled) shared->remember(run.points, run.first_row, solver_.tile());
    hold(tally, [first = tile.first](std::size_t row) { return first + row; });
  });
}

/// A tile is laid out once, and solved for each value of the axis with the roots of the first.
void PartSolver::solve_along(const SharedAxis& shared, const Part& part) {
  const Sharing sharing = *plan_.study.model->traits().sharing;
  const GridAxis axis = plan_.grid->axis(sharing.parameter);
  const Grid others(unshared_, reduction_.over, reduction_.draws);
  FileOrder order = plan_.solved_order();
  order.block_points /= axis.length;

  std::vector<std::uint32_t> places;
  std::vector<double> roots;
  std::vector<double> half_waves;
  const auto recall = [&] {
    std::ranges::copy(roots, solver_.tile()[sharing.known_root].begin());
    std::ranges::copy(half_waves, solver_.tile()[sharing.known_half_waves].begin());
  };
  // A tile's results lie far apart, and those of more rows would not stay in the cache.
  constexpr std::size_t cached_rows = 256;
  const std::size_t rows = solver_.tile().worker().can_sweep() ? tile_rows_ : cached_rows;
  for_each_tile(held_.statuses.size() / axis.length, rows, [&](const Tile& tile) {
    lay_out(others, order, {part.first / axis.length + tile.first, tile.count});
    places.clear();
    for (std::size_t i = tile.first; i < tile.first + tile.count; ++i)
      places.push_back(shared.place_of(static_cast<std::uint32_t>(i), 0));
    roots.clear();
    half_waves.clear();
    for (std::size_t step = 0; step < axis.length; ++step) {
      fill_column(solver_.parameters()[sharing.parameter], axis.values[step]);
      if (const Scatter* scatter = reduction_.scatter_of(sharing.parameter)) add_scatter(*scatter);
      hold(solver_.solve(recall), [first = places.data(), offset = step * axis.stride](
                                      std::size_t row) { return first[row] + offset; });
      if (step > 0) continue;
      std::ranges::copy(solver_.column(sharing.root), std::back_inserter(roots));
      std::ranges::copy(solver_.column(sharing.half_waves), std::back_inserter(half_waves));
    }
  });
}

}  // namespace bucklemap::detail
