#include "host/run/sweep_plan.hpp"

#include <bucklemap/bucklemap.hpp>

namespace bucklemap::detail {
namespace {

constexpr std::size_t blocks_per_tile = 8;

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
  layout.block_points = std::max(Columns::padding, study.model->tile_points() / blocks_per_tile);
  layout.attributes = {{"complete", std::int64_t{0}},
                       {"config", study.config.text},
                       {"version", std::string(version())},
                       {"backend", backend},
                       {"method", study.method},
                       {"tolerance", study.tolerance}};
  for (const Config::Override& given : study.config.overrides) {
    layout.attributes["override_" + given.key] = given.value;
  }
  for (const std::size_t i : grid.order()) add_parameter(layout, study.parameters[i]);
  for (const OutputColumn& output : study.outputs) {
    layout.datasets.push_back({output.name, output.meaning, storage_of(output.type), output.words});
  }
  return layout;
}

}  // namespace

SweepPlan::SweepPlan(const Config& config, const std::string& backend)
    : study(config), grid(study.parameters), layout(layout_of(study, grid, backend)) {}

Tally SweepPlan::compute(TileSolver& solver, PackedTile& packed) const {
  grid.lay_out(packed.tile(), solver.parameters());
  const Tally tally = solver.solve();
  for (std::size_t i = 0; i < layout.datasets.size(); ++i) {
    store(solver.result(study.outputs[i]), layout.datasets[i].storage, packed.dataset(i).data());
  }
  packed.seal();
  return tally;
}

}  // namespace bucklemap::detail
