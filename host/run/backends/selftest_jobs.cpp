#include "host/run/backends/selftest_jobs.hpp"

#include <fmt/format.h>

#include "host/exact/exact_solver.hpp"
#include "host/limits/limit_search.hpp"
#include "host/run/backends/worker_task.hpp"

namespace bucklemap::detail {
namespace {

/// One worker of another back end.
class OneWorker final : public Backend {
 public:
  OneWorker(const Backend& whole, int worker) : whole_(whole), worker_(worker) {}

  std::string name() const override { return whole_.name(); }
  int worker_count() const override { return 1; }
  std::vector<int> devices() const override { return whole_.devices(); }
  std::size_t tile_points(std::size_t of_a_core) const override {
    return whole_.tile_points(of_a_core);
  }
  std::unique_ptr<Worker> make_worker(int /*index*/) const override {
    return whole_.make_worker(worker_);
  }

 private:
  const Backend& whole_;
  int worker_;
};

/// Hands out a whole sweep as one tile, and keeps its stored values.
class OneTile final : public TileExchange {
 public:
  explicit OneTile(const Layout& layout) : layout_(layout), left_(layout.points()) {}

  Tile claim(std::uint64_t /*points*/) override { return {0, std::exchange(left_, 0)}; }
  void deliver(PackedTile& packed, const Tally& /*tally*/) override {
    for (std::size_t i = 0; i < layout_.datasets.size(); ++i) {
      with_type(layout_.datasets[i].storage, packed.dataset(i).data(), [&](const auto* stored) {
        values.insert(values.end(), stored, stored + layout_.points());
      });
    }
  }

  std::vector<double> values;

 private:
  const Layout& layout_;
  std::uint64_t left_;
};

SelftestJob swept(std::string name, double allowed, const std::string& text) {
  return {std::move(name), allowed, [text](const Backend& backend, int worker) {
            const SweepPlan plan({text, "selftest"});
            OneTile tile(plan.layout);
            worker_task_for(plan, backend, 0, tile)(worker, false);
            return tile.values;
          }};
}

SelftestJob deep(SelftestJob job) {
  job.is_deep = true;
  return job;
}

SelftestJob searched(std::string name, double allowed, const std::string& text) {
  return {std::move(name), allowed, [text](const Backend& backend, int worker) {
            const LimitSearch search({text, "selftest"}, {});
            const std::optional<ResultTable> table = search.run(OneWorker(backend, worker), {});
            std::vector<double> values;
            for (const std::vector<double>& column : table->values)
              values.insert(values.end(), column.begin(), column.end());
            return values;
          }};
}

/// A warp of sections whose searches for minima take unlike turns, so that its lanes diverge. Some
/// compilers for GPUs have been known to leave wrong registers after that.
constexpr std::string_view unlike_sections = R"(
[section]
shape = 'lipped_channel'
eta = [0.15, 0.4, 0.7, 1.6]
lip_ratio = [0, 0.04, 0.15, 0.4]
gamma = [25, 180]
)";

/// A design asks for this list only now and then.
std::vector<double> listed_minima(const Backend& backend, int worker) {
  Settings settings({std::string(unlike_sections), "selftest"}, known_keys());
  Parameters parameters(settings, false);
  const Member member(parameters, Member::Length::optional);
  const Grid grid(parameters.all());
  Columns laid_out;
  grid.lay_out({0, grid.points()}, laid_out);
  std::vector<std::vector<double>> points(grid.points());
  std::vector<LoadedSection<double>> loaded(grid.points());
  std::vector<ExactSolver::Request> requests;
  for (std::size_t row = 0; row < points.size(); ++row) {
    Row{laid_out, row}.copy_to(points[row]);
    member.build(points[row], loaded[row]);
    requests.push_back({points[row], &loaded[row]});
  }
  const ExactSolver solver(member,
                           member.elimination_order(member.usable_symmetry(), WithFlats::yes));
  std::vector<double> values;
  for (const ExactSolver::Curve& curve :
       solver.minima(requests, ExactSolver::Naming::yes, *backend.make_worker(worker))) {
    values.push_back(code(curve.status));
    for (const ExactSolver::Minimum& minimum : curve.minima)
      values.insert(values.end(), {minimum.strain, minimum.mode});
  }
  return values;
}

}  // namespace

std::vector<SelftestJob> selftest_jobs(int count) {
  const auto range = [count](double from, double to) {
    return fmt::format("{{ from = {}, to = {}, count = {}, spacing = 'log' }}", from, to, count);
  };
  // With so many walls, a team of threads takes each section.
  const std::string stud = "section = { designation = '600S162-54', corner_segments = 3 }\n";
  const std::string samples = R"(
section = { eta = { from = 0.1, to = 2 }, gamma = [20, 90] }
member.alpha = { from = 0.5, to = 100, spacing = 'log' }
)";
  const auto reduced = [](int draws) {
    return fmt::format(R"(
section = {{ eta = [0.1, 0.5, 1], gamma = [20, 90] }}
member.alpha = 20
reduce.over = 'gamma'
reduce.statistics = ['min', 'max', 'mean', 'std', 'q05', 'fractions']
reduce.scatter = [{{ key = 'eta', distribution = 'normal', cov = 0.1 }}]
reduce.draws = {})",
                       draws);
  };
  const std::string channels = fmt::format(
      "section = {{ eta = {}, gamma = [5, 70, 1000], tau = [0.25, 1, 4] }}\n"
      "member.alpha = {}\n",
      range(0.001, 3), range(0.05, 1000));
  const auto boxes = [&](std::string_view eta) {
    return fmt::format(
        "section = {{ shape = 'box', eta = {}, gamma = 70 }}\n"
        "member.alpha = {}\nload.ey = [0, 0.4]",
        eta, range(0.5, 100));
  };
  const std::string design_values = R"(
[analysis]
minima = 'always'
[output]
variables = ['k_local', 'k_distortional', 'minima'])";
  return {
      swept("channels", 1e-9, channels),
      // The closed form hands the widest of these flanges over to the general kernel.
      swept(
          "channels that are handed over", 1e-9,
          "section = { web = 1, flange = [0, 1, 4], thickness = 0.02 }\nmember.length = [0.2, 9]"),
      swept("classical channels", 1e-10, channels + "analysis.method = 'classical'"),
      swept("boxes", 1e-10, boxes("0.3")),
      // A square strut has a double root, which rounding blurs by its own square root.
      swept("square boxes", 5e-8, boxes("1")),
      swept("curves of channels", 1e-9, R"(
section = { eta = [0.1, 0.9], gamma = 60 }
member.alpha = { from = 0.5, to = 100, count = 64, spacing = 'log' })"),
      swept("curves of other sections", 1e-9, R"(
section = { shape = 'lipped_channel', eta = 0.4, lip_ratio = 0.1, gamma = 60 }
member.alpha = { from = 0.5, to = 30, count = 24, spacing = 'log' })"),
      swept("samples", 1e-9, samples + "sampling.count = 32"),
      deep(swept("gradients", 1e-8, samples + "sampling = { count = 32, gradients = true }")),
      swept("teams", 1e-8, stud + "member = { length = [5, 90], m = 1 }"),
      deep(swept("minima", 1e-5, std::string(unlike_sections) + design_values)),
      deep(swept("minima in teams", 1e-5, stud + design_values)),
      deep(swept("bounds on strengths", 1e-5, R"(
section = { units = 'N_mm', shape = 'lipped_zed', web = 250, flange = 60, lip = 18, thickness = 2 }
material.yield_stress = 350
member.length = 4000
load.bending = 'top'
analysis.method = 'design')")),
      deep({"lists of minima", 1e-5, listed_minima}),
      swept("overall buckling", 1e-10, R"(
section = { eta = [0.2, 1], gamma = 50 }
member.alpha = [30, 90]
analysis.method = 'overall')"),
      swept("small groups", 1e-9, reduced(20)),
      swept("large groups", 1e-9, reduced(150)),
      searched(
          "limits", 1e-8,
          "section = { eta = { from = 0, to = 2, count = 2 }, gamma = 50 }\nmember.alpha = 20"),
  };
}

}  // namespace bucklemap::detail
