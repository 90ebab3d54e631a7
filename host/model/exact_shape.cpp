#include "host/model/exact_point.hpp"
#include "host/model/point_work.hpp"
#include "host/section/route.hpp"

namespace bucklemap::detail {

ResultTable trace_buckled_shape(const Member& member, std::span<const double> point) {
  const Route route = plan_route(member.geometry.topology(), member.supports, {});
  const ExactKernel solver{{.program = route.program, .names_mode = false}};
  const ShapeKernel tracer{.program = route.program};
  ColumnPlan plan;
  const Launch solving = plan.add_kernel(solver);
  const Launch tracing = plan.add_kernel(tracer);
  PointWork work(plan);

  LoadedSection<double> loaded;
  member.build(point, loaded);
  const ExactInputs inputs = route.inputs(member.form());
  inputs.write(solver, point, loaded, work.setter(solving));
  work.run(solving, "buckled shape");
  const auto set = work.setter(tracing);
  inputs.write_section(tracer.section(), point, loaded, set);
  set(ShapeKernel::strain, work.output(solving, ExactJob::strain));
  set(ShapeKernel::theta,
      work.output(solving, ExactJob::half_waves) * pi / (loaded.length / loaded.size));
  work.run(tracing, "buckled shape");

  const Section<double>& section = loaded.section;
  const int segments = tracer.segments;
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
      const Vector2<double> place = place_on(section, stretch, share);
      const auto freedom = [&](Freedom which) {
        return work.output(tracing, tracer.movement(i, station, which));
      };
      stations.push_back({static_cast<double>(stretch.wall), share, place.x, place.y,
                          std::lerp(section.stress[whole.from], section.stress[whole.to], share),
                          freedom(Freedom::x), freedom(Freedom::y), freedom(Freedom::axial),
                          freedom(Freedom::rotation) / loaded.size});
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
