#include "host/run/tiles/device_plan.hpp"

namespace bucklemap::detail {

std::vector<ParameterSource> sources_of(const Grid& grid) {
  std::vector<ParameterSource> sources(grid.order().size());
  for (std::size_t i = 0; i < sources.size(); ++i) sources[i].axis = grid.axis(i);
  return sources;
}

std::optional<DevicePlan> DevicePlan::of(const Study& study, const Grid* grid,
                                         const Sampler* sampler, const Layout& layout,
                                         const FileOrder& order) {
  const std::optional<DeviceForm>& form = study.model->traits().on_device;
  if (!form) return {};
  DevicePlan plan(study, order);
  if (grid != nullptr) plan.parameters_ = sources_of(*grid);
  if (sampler != nullptr) plan.add_samples(*sampler);
  for (const OutputColumn& output : study.outputs)
    plan.columns_.push_back(form->source_of(study.model->plan(), output.column));
  for (std::size_t i = 0; i < plan.columns_.size(); ++i)
    plan.columns_[i].storage = layout.datasets[i].storage;
  return plan;
}

void DevicePlan::add_samples(const Sampler& sampler) {
  using Kind = StoredColumn::Kind;
  for (const Parameter& parameter : study_->parameters)
    parameters_.push_back({{parameter.values.data(), parameter.values.size()}});
  for (const std::size_t i : sampler.dimensions()) {
    const Parameter& parameter = study_->parameters[i];
    parameters_[i].range = sampled_range(parameter);
    parameters_[i].dimension = columns_.size();
    columns_.push_back({parameter.is_named() ? Kind::place_in_list : Kind::parameter, i});
  }
  columns_.push_back({Kind::split});
  if (study_->sampling->near_limits > 0) columns_.push_back({Kind::zero});
}

std::optional<Tally> DevicePlan::sweep(Worker& worker, const CurveSharing* curves,
                                       PackedTile& packed) const {
  const auto [first, rows] = packed.tile();
  const std::optional<Sampling>& sampling = study_->sampling;
  // A sample near a limit is placed by a search.
  if (!worker.can_sweep() || (sampling && order_.point_at(first + rows - 1) >= sampling->count))
    return {};

  std::vector<StoredColumn> columns = columns_;
  for (std::size_t i = 0; i < columns.size(); ++i) columns[i].target = packed.dataset(i).data();
  const auto is_mode = [](const StoredColumn& column) {
    return column.kind == StoredColumn::Kind::of_kernel && column.index == mode_column;
  };
  // Modes are counted even if they are not stored.
  std::vector<std::byte> unstored;
  if (std::ranges::none_of(columns, is_mode)) {
    unstored.resize(rows);
    columns.push_back(
        {StoredColumn::Kind::of_kernel, mode_column, Storage::uint8, unstored.data()});
  }
  SampleDesign design;
  if (sampling) {
    design = *sampling;
    // The device has no need of the rest.
    design.directions = design.directions.first(parameters_.size());
  }
  const SweepTile tile{order_, first, design, parameters_, columns};
  if (!worker.sweep(study_->model->traits().on_device->sweep(study_->model->plan(), tile, curves),
                    rows))
    return {};
  Tally tally;
  count_flags<std::byte>({std::ranges::find_if(columns, is_mode)->target, rows}, tally.modes);
  count_flags<std::byte>(packed.dataset(columns_.size() - 1), tally.statuses);
  return tally;
}

}  // namespace bucklemap::detail
