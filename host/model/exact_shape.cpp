#include "host/config/messages.hpp"
#include "host/model/exact_inputs.hpp"
#include "kernels/backend.hpp"

namespace bucklemap::detail {

ResultTable trace_buckled_shape(const Member& member, std::span<const double> point) {
  constexpr int segments = 16;
  const Route route = plan_route(member.geometry.topology(), member.supports, {});
  const ExactKernel kernel{.program = route.program, .shape_segments = segments};
  LoadedSection<double> loaded;
  member.build(point, loaded);
  const Section<double>& section = loaded.section;
  Columns inputs;
  Columns results;
  inputs.resize(static_cast<std::size_t>(kernel.input_count()), 1);
  results.resize(static_cast<std::size_t>(kernel.output_count()), 1);
  write_exact_inputs(member, route, point, loaded,
                     [&inputs](std::size_t column, double value) { inputs[column][0] = value; });
  make_cpu_backend("scalar", 1)->make_worker(0)->run(kernel, inputs, results);
  if (const auto status = static_cast<Status>(results[status_column][0]); status != Status::ok) {
    throw std::runtime_error(
        fmt::format("this point has the status {}, and so no buckled shape.", name(status)));
  }

  enum Field : std::uint8_t {
    wall,
    along,
    x,
    y,
    stress,
    move_x,
    move_y,
    move_axial,
    rotation,
    fields
  };
  std::vector<std::array<double, fields>> stations;
  for (int i = 0; i < route.program.walls; ++i) {
    const Stretch& stretch = route.stretches[i];
    const auto& whole = section.walls[stretch.wall];
    for (int station = 0; station <= segments && section.width(whole) > 0; ++station) {
      const double share = std::lerp(stretch.from, stretch.to, 1.0 * station / segments);
      const Vector2<double> place = section.nodes[whole.from] + share * section.span(whole);
      const auto freedom = [&](int index) {
        return results[kernel.station_column(i, station) + index][0];
      };
      stations.push_back({static_cast<double>(stretch.wall), share, place.x, place.y,
                          std::lerp(section.stress[whole.from], section.stress[whole.to], share),
                          freedom(1), freedom(2), freedom(0), freedom(3) / loaded.size});
    }
  }
  std::ranges::sort(stations);
  const auto movement = [](const auto& station) {
    return std::hypot(station[move_x], station[move_y]);
  };
  const auto largest = std::ranges::max(stations, {}, movement);
  const double leading =
      abs(largest[move_x]) > abs(largest[move_y]) ? largest[move_x] : largest[move_y];
  const double scale = std::copysign(movement(largest), leading);

  ResultTable table{{{"wall", "number of the wall", Output::Type::whole},
                     {"along", "fraction of the wall's width"},
                     {"x", "x of the mid-line"},
                     {"y", "y of the mid-line"},
                     {"stress", "stress pattern, compression positive"},
                     {"dx", "movement along x at a crest"},
                     {"dy", "movement along y at a crest"},
                     {"dz", "movement along the member at its end"},
                     {"rotation", "anticlockwise, at a crest"}},
                    std::vector<std::vector<double>>(fields)};
  for (const auto& station : stations) {
    for (std::size_t i = 0; i < fields; ++i)
      table.values[i].push_back(station.at(i) / (i >= move_x ? scale : 1));
  }
  return table;
}

}  // namespace bucklemap::detail
