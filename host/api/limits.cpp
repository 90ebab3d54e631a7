#include <bucklemap/limits.hpp>

#include <map>
#include <mutex>

#include "host/grid/grid.hpp"
#include "host/limits/station_labeller.hpp"
#include "host/model/plan/parameter_output.hpp"
#include "host/run/backends/backends.hpp"
#include "host/text/messages.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap {
namespace {

using namespace detail;

Config with_all_outputs(Config config) {
  config.overrides.push_back({"variables", "all", "limits"});
  return config;
}

std::string usual_search(const Study& study) {
  const auto flange = study.find("flange");
  if (flange && study.parameters[*flange].is_axis()) return "flange";
  if (study.method == "design" || (!flange && !study.find("eta"))) return "length";
  return flange ? "flange" : "eta";
}

std::size_t searched_parameter(const Study& study, const std::string& wanted) {
  const std::string name = !wanted.empty() ? wanted : usual_search(study);
  const auto index = study.find(name);
  if (!index || study.parameters[*index].values.size() < 2 ||
      study.parameters[*index].domain.is_whole()) {
    refuse(index ? study.parameters[*index].place : study.config.origin,
           "limits are sought along {0}, which has no range. Write {0} = {{ from = 0, to = 2, "
           "count = 2 }}, or choose another with --along.",
           name);
  }
  return *index;
}

/// Closest at the low end, where a narrow flange changes the column fastest.
std::vector<double> starting_positions(const Parameter& parameter) {
  constexpr int intervals = 128;
  const auto [low, high] = std::ranges::minmax(parameter.values);
  std::vector<double> positions;
  for (int i = 0; i < intervals; ++i) {
    const double share = static_cast<double>(i) / intervals;
    positions.push_back(parameter.logarithmic ? low * std::pow(high / low, share)
                                              : std::lerp(low, high, share * share));
  }
  positions.push_back(high);
  return positions;
}

class LimitSearch {
 public:
  LimitSearch(const Config& config, const LimitOptions& options)
      : study_(with_all_outputs(config)),
        kind_(static_cast<LimitKind>(parse_value("kind", options.kind, "limits")
                                         .as_choice({"mode", "half-waves", "euler"}))),
        along_(searched_parameter(study_, options.along)),
        positions_(starting_positions(study_.parameters[along_])),
        others_(study_.parameters) {
    if (study_.sampling)
      refuse(config.origin,
             "limits are sought on a grid. Remove design and count from [sampling].");
    others_[along_].values.resize(1);
    for (std::size_t i = 0; i < others_.size(); ++i) {
      if (others_[i].is_axis() && i != along_) axes_.push_back(i);
    }
  }

  ResultTable run(const Compute& compute) const {
    const Grid grid(others_);
    const auto backend =
        choose_backend(compute, Workload::of(*study_.model, grid.points() * positions_.size()));
    const std::size_t batch = lines_in_a_batch(*backend, grid.points());
    std::atomic<std::uint64_t> next = 0;
    std::mutex mutex;
    std::map<std::uint64_t, std::vector<LimitRow>> found;
    const auto work = [&](int index, const std::atomic<bool>& stop) {
      StationLabeller labeller(study_, kind_, along_, backend->make_worker(index));
      Columns lines;
      for (std::uint64_t first = 0; !stop && (first = next.fetch_add(batch)) < grid.points();) {
        grid.lay_out({first, std::min<std::uint64_t>(batch, grid.points() - first)}, lines);
        std::vector<LimitRow> rows = search(labeller, lines);
        const std::scoped_lock lock(mutex);
        found[first] = std::move(rows);
      }
    };
    const auto tick = [&] {
      return !compute.on_progress ||
             compute.on_progress({std::min(next.load(), grid.points()), grid.points()});
    };
    if (!run_on_threads(backend->worker_count(), work, tick)) throw Interrupted("stopped.");

    ResultTable table{columns(), {}};
    table.values.resize(table.columns.size());
    for (const auto& [first, rows] : found) {
      for (const LimitRow& row : rows) {
        for (std::size_t i = 0; i < table.values.size(); ++i) table.values[i].push_back(row[i]);
      }
    }
    return table;
  }

 private:
  using LimitRow = std::vector<double>;

  /// Most passes solve only a few points of each line, so a GPU takes many lines at once.
  std::size_t lines_in_a_batch(const Backend& backend, std::uint64_t lines) const {
    const std::size_t of_a_core = study_.model->tile_points();
    const std::size_t points = backend.tile_points(of_a_core);
    if (points == of_a_core) return std::max<std::size_t>(1, points / positions_.size());
    return std::min<std::uint64_t>(points / 8, lines / backend.worker_count() + 1);
  }

  std::vector<LimitRow> search(StationLabeller& labeller, const Columns& lines) const {
    const double width =
        1e-11 * std::max(std::abs(positions_.front()), std::abs(positions_.back()));
    const auto label = [&](std::span<Station> stations) { labeller.label(lines, stations); };
    std::vector<LimitRow> rows;
    for (const auto& [below, above] : find_crossings(lines.rows(), positions_, width, label)) {
      if (below.label[0] == above.label[0]) continue;
      LimitRow& row = rows.emplace_back();
      for (const std::size_t axis : axes_)
        row.push_back(others_[axis].stored(lines[axis][below.line]));
      row.insert(row.end(),
                 {(below.position + above.position) / 2, std::fmin(below.value, above.value),
                  below.mode, above.mode, below.label[0], above.label[0]});
    }
    return rows;
  }

  std::vector<Output> columns() const {
    std::vector<Output> all;
    all.reserve(axes_.size() + 6);
    const auto add_sides = [&](const Output& output) {
      for (const char* side : {"_below", "_above"}) all.emplace_back(output).name += side;
    };
    for (const std::size_t axis : axes_) all.push_back(parameter_output(others_[axis]));
    all.push_back(parameter_output(others_[along_]));
    all.push_back(static_cast<const Output&>(study_.outputs.front()));
    add_sides(*study_.model->plan().verdict());
    if (kind_ != LimitKind::mode) add_sides(StationLabeller::labelled(kind_));
    return all;
  }

  Study study_;
  LimitKind kind_;
  std::size_t along_;
  std::vector<double> positions_;
  /// The study's parameters, with the searched one fixed.
  std::vector<Parameter> others_;
  std::vector<std::size_t> axes_;
};

}  // namespace

ResultTable limits(const Config& config, const LimitOptions& options) {
  return LimitSearch(config, options).run(options.compute);
}

}  // namespace bucklemap
