#include "host/model/buckle_table.hpp"

#include "host/model/point_work.hpp"

namespace bucklemap::detail {
namespace {

/// A pinned member moves by a sine, and warps by a cosine.
std::vector<SectionMovement> along_a_sine(const SectionMovement& amplitudes, double half_waves) {
  const int steps = Buckle::steps_for(half_waves);
  std::vector<SectionMovement> sections(steps + 1, amplitudes);
  for (int step = 0; step <= steps; ++step) {
    const double phase = pi * half_waves * step / steps;
    for (std::vector<NodeVector<double>>& panel : sections[step]) {
      for (NodeVector<double>& moved : panel) {
        moved = {{std::cos(phase) * moved.axial(), std::sin(phase) * moved.slide()},
                 std::sin(phase) * moved.bending};
      }
    }
  }
  return sections;
}

std::vector<Output> buckle_columns(Extent extent, bool is_sine) {
  const std::string where = extent == Extent::member ? "" : " at a crest";
  return {{"root", "number of the root, from 1", Output::Type::whole},
          {"z", "distance along the member"},
          {"wall", "number of the wall", Output::Type::whole},
          {"along", "fraction of the wall's width"},
          {"x", "x of the mid-line"},
          {"y", "y of the mid-line"},
          {"stress", "stress pattern, compression positive"},
          {"dx", "movement along x" + where},
          {"dy", "movement along y" + where},
          {"dz", "movement along the member" + (is_sine && !where.empty() ? " at its end" : where)},
          {"rotation", where.empty() ? "anticlockwise" : "anticlockwise," + where}};
}

}  // namespace

BuckleTable::BuckleTable(const Member& member, std::span<const double> point, Extent extent)
    : member_(member), point_(point), extent_(extent), route_(member.route({})) {
  member.build(point, loaded_);
}

BuckleTable::BuckleTable(const Member& member, std::span<const double> point, Extent extent,
                         Route route, LoadedSection<double> loaded)
    : member_(member),
      point_(point),
      extent_(extent),
      route_(std::move(route)),
      loaded_(std::move(loaded)) {}

ResultTable BuckleTable::of_pinned(int roots) const {
  using Entry = ExactJob::RootOutput;
  const ExactKernel solver{{.program = route_.program, .names_mode = false, .roots = roots}};
  const ShapeKernel tracer{.program = route_.program, .segments = Buckle::segments};
  ColumnPlan plan;
  const Launch solving = plan.add_kernel(solver);
  const Launch tracing = plan.add_kernel(tracer);
  PointWork work(plan);
  const ExactInputs inputs = route_.inputs(member_.form());
  inputs.write(solver, point_, loaded_, work.setter(solving));
  work.run(solving, "buckled shape");
  const auto set = work.setter(tracing);
  inputs.write_section(tracer.section(), point_, loaded_, set);

  std::vector<Buckle> buckles;
  for (int place = 0; place < roots; ++place) {
    const auto solved = [&](int of_lowest, Entry entry) {
      return work.output(solving, place == 0 ? of_lowest : solver.higher(place, entry));
    };
    const double half_waves = solved(ExactJob::half_waves, Entry::half_waves);
    if (half_waves == 0) break;
    set(ShapeKernel::strain, solved(ExactJob::strain, Entry::value));
    set(ShapeKernel::theta, half_waves * pi / (loaded_.length / loaded_.size));
    work.run(tracing, "buckled shape");
    Buckle& buckle = buckles.emplace_back();
    for (int wall = 0; wall < route_.program.walls; ++wall) {
      std::vector<NodeVector<double>>& panel = buckle.crest.emplace_back();
      for (int station = 0; station <= tracer.segments; ++station) {
        const auto of = [&](Freedom freedom) {
          return work.output(tracing, tracer.movement(wall, station, freedom));
        };
        panel.push_back(
            {{of(Freedom::axial), of(Freedom::x)}, {of(Freedom::y), of(Freedom::rotation)}});
      }
    }
    if (extent_ == Extent::member) buckle.sections = along_a_sine(buckle.crest, half_waves);
  }
  return tabulate(buckles, roots > 1);
}

ResultTable BuckleTable::of_held(HeldMember job) const {
  const std::unique_ptr<Worker> worker = scalar_worker();
  std::vector<Buckle> buckles(1);
  job.finds_shares = false;
  const ExactSection section(route_.program, route_.inputs(member_.form()), point_, loaded_,
                             *worker);
  require_ok(job.solve(section, buckles.data()).status, "buckled shape");
  return tabulate(buckles, false);
}

ResultTable BuckleTable::of_sheared(const ShearedSection& job) const {
  const std::unique_ptr<Worker> worker = scalar_worker();
  std::vector<Buckle> buckles(1);
  const ExactSection section(route_.program, route_.inputs(member_.form()), point_, loaded_,
                             *worker);
  const ShearRoot root = job.at_length(section, buckles.data());
  require_ok(root.status, "buckled shape");
  if (root.strain == 0)
    throw std::runtime_error("the prestress buckles this member with no shear. Lower it.");
  return tabulate(buckles, false);
}

std::vector<BuckleTable::Station> BuckleTable::stations() const {
  const Section<double>& section = loaded_.section;
  std::vector<Station> all;
  for (std::size_t panel = 0; panel < route_.stretches.size(); ++panel) {
    const auto& [wall, from, to] = route_.stretches[panel];
    for (int i = 0; i <= Buckle::segments && section.width(section.walls[wall]) > 0; ++i)
      all.push_back({wall, std::lerp(from, to, 1.0 * i / Buckle::segments), panel,
                     static_cast<std::size_t>(i)});
  }
  std::ranges::sort(all);
  return all;
}

double BuckleTable::scale_of(const SectionMovement& crest) const {
  const auto in_plane = [&](const Station& at) { return crest[at.panel][at.index].in_plane(); };
  const auto size = [&](const Station& at) { return std::hypot(in_plane(at).x, in_plane(at).y); };
  const Station largest = std::ranges::max(stations(), {}, size);
  const auto [x, y] = in_plane(largest);
  return std::copysign(size(largest), abs(x) > abs(y) ? x : y);
}

ResultTable BuckleTable::tabulate(const std::vector<Buckle>& buckles, bool numbers_roots) const {
  const Section<double>& section = loaded_.section;
  const std::vector<Station> places = stations();
  ResultTable table{buckle_columns(extent_, buckles.front().sections.empty()), {}};
  table.values.resize(table.columns.size());
  const auto add = [&](double root, double z, const SectionMovement& movement, double scale) {
    for (const auto& [wall, along, panel, index] : places) {
      const MidLine<double>& line = section.walls[wall];
      const Vector2<double> place = place_on(section, route_.stretches[panel], along);
      const NodeVector<double>& moved = movement[panel][index];
      std::size_t column = 0;
      for (const double value :
           {root, z, static_cast<double>(wall), along, place.x, place.y,
            std::lerp(section.stress[line.from], section.stress[line.to], along),
            moved.slide() / scale, moved.deflection() / scale, moved.axial() / scale,
            moved.slope() / loaded_.size / scale}) {
        table.values[column++].push_back(value);
      }
    }
  };
  double root = 0;
  for (const auto& [sections, crest] : buckles) {
    const double scale = scale_of(crest);
    ++root;
    if (extent_ == Extent::section) add(root, 0, crest, scale);
    for (std::size_t i = 0; extent_ == Extent::member && i < sections.size(); ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(sections.size() - 1);
      add(root, share * loaded_.length, sections[i], scale);
    }
  }
  const auto drop = [&table](std::ptrdiff_t column) {
    table.columns.erase(table.columns.begin() + column);
    table.values.erase(table.values.begin() + column);
  };
  if (extent_ == Extent::section) drop(1);
  if (!numbers_roots) drop(0);
  return table;
}

}  // namespace bucklemap::detail
