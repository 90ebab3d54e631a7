#include "host/limits/limit_search.hpp"

#include <map>
#include <mutex>

#include "host/config/keys.hpp"
#include "host/model/plan/parameter_output.hpp"
#include "host/run/tiles/shared_curves.hpp"
#include "host/study/methods.hpp"
#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

/// With every output. Only the classical method has Euler's line, so that kind means it.
Config config_for_limits(Config config, const LimitOptions& options) {
  if (folded(options.kind) == "euler" &&
      Settings(config, known_keys()).peek(key::method) == nullptr)
    config.overrides.push_back({"method", "classical", "limits"});
  config.overrides.push_back({"variables", "all", "limits"});
  return config;
}

std::string usual_search(const Study& study) {
  const auto flange = study.find("flange");
  if (flange && study.parameters[*flange].is_axis()) return "flange";
  if (study.gives_strengths() || (!flange && !study.find("eta"))) return "length";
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

std::vector<Parameter> with_one_value(std::vector<Parameter> parameters, std::size_t fixed) {
  parameters[fixed].values.resize(1);
  return parameters;
}

/// What changes across a limit, where that is not the mode.
Output labelled(LimitKind kind) {
  if (kind == LimitKind::half_waves) return {"half_waves", "governing m", Output::Type::whole};
  return {
      "euler", "Euler's k against the web model's", Output::Type::flag, {"low", "within", "high"}};
}

}  // namespace

LimitSearch::LimitSearch(const Config& config, const LimitOptions& options)
    : study_(config_for_limits(config, options)),
      task_{.lines = 0,
            .positions = {},
            .width = 0,
            .labelling = {static_cast<LimitKind>(parse_value("kind", options.kind, "limits")
                                                     .as_choice({"mode", "half-waves", "euler"}))},
            .along = searched_parameter(study_, options.along),
            .m = study_.find("m").value_or(0)},
      positions_(starting_positions(study_.parameters[task_.along])),
      others_(with_one_value(study_.parameters, task_.along)),
      lines_(others_) {
  if (study_.sampling)
    refuse(config.origin, "limits are sought on a grid. Remove design and count from [sampling].");
  task_.positions = positions_;
  task_.width = 1e-11 * std::max(std::abs(positions_.front()), std::abs(positions_.back()));
  task_.labelling.seeks_m = study_.find("m") && others_[task_.m].values.front() == governing;
  for (std::size_t i = 0; i < others_.size(); ++i) {
    if (others_[i].is_axis() && i != task_.along) axes_.push_back(i);
  }
  choose_results();
}

void LimitSearch::choose_results() {
  const auto column = [this](std::string_view name) {
    const auto output = std::ranges::find(study_.outputs, name, &Output::name);
    return output != study_.outputs.end() ? std::optional(output->column) : std::nullopt;
  };
  Labelling& labelling = task_.labelling;
  const std::string& place = study_.config.origin;
  const std::optional<OutputColumn> failure_mode = model().plan().failure_mode();
  if (!failure_mode) {
    refuse(place,
           "this config has no governing mode. Give a length, with the classical, exact, overall "
           "or design method.");
  }
  if (labelling.kind == LimitKind::half_waves && !labelling.seeks_m)
    refuse(place, "m is fixed, so it has no limits. Set m = \"governing\".");
  const Rivals& rivals = model().traits().rivals;
  precondition(rivals.values.size() <= Labelling::most_rivals, "each rival has a margin");
  results_ = {study_.outputs.front().column, failure_mode->column, column("half_waves"),
              rivals.naming_margin, ColumnPlan::status()};
  if (labelling.kind == LimitKind::mode)
    results_.insert(results_.end(), rivals.values.begin(), rivals.values.end());
  if (labelling.kind == LimitKind::euler) {
    if (!column("k_web") || !column("k_flexural"))
      refuse(place, "Euler's line compares the classical models web and flexural. Select both.");
    results_.insert(results_.end(), {column("k_flexural"), column("k_web")});
  }
  labelling.rivals = results_.size() - Labelling::first_rival;
}

/// The starting points are a grid, whose fastest axis runs along each line.
std::unique_ptr<CurveSharing> LimitSearch::starting_curves() const {
  const std::optional<CurveParameters>& curves = model().traits().curves;
  if (!curves) return nullptr;
  if (curves->length == task_.along)
    return share_curves(study_, {1, positions_.size()}, positions_);
  const GridAxis axis = lines_.axis(curves->length);
  return share_curves(study_, {axis.stride * positions_.size(), axis.length},
                      {axis.values, axis.length});
}

/// Most rounds solve only a few points of each line, so a GPU takes many lines at once.
std::size_t LimitSearch::lines_in_a_batch(const Backend& backend) const {
  const std::size_t points = backend.tile_points(model().traits().tile_points);
  if (backend.devices().empty()) return std::max<std::size_t>(1, points / positions_.size());
  return std::min<std::uint64_t>(points / 8, lines() / backend.worker_count() + 1);
}

std::optional<ResultTable> LimitSearch::run(
    const Backend& backend, const std::function<bool(const Progress&)>& on_progress) const {
  std::atomic<std::uint64_t> next = 0;
  std::atomic<std::uint64_t> done = 0;
  std::mutex mutex;
  std::map<std::uint64_t, std::vector<Crossing>> found;
  const std::unique_ptr<CurveSharing> curves = starting_curves();
  const auto work = [&](int index, const std::atomic<bool>& stop) {
    LineSolver solver(study_, lines_, results_, curves.get(), backend.make_worker(index));
    for (CrossingTask task = task_; !stop; done += task.lines) {
      const std::size_t batch = lines_in_a_batch(backend);
      const std::uint64_t first = next.fetch_add(batch);
      if (first >= lines()) return;
      task.lines = std::min<std::uint64_t>(batch, lines() - first);
      std::vector<Crossing> crossings = solver.search(first, task);
      const std::scoped_lock lock(mutex);
      found[first] = std::move(crossings);
    }
  };
  const auto tick = [&] { return !on_progress || on_progress({done, lines()}); };
  if (!run_on_threads([&] { return backend.worker_count(); }, work, tick)) return {};

  ResultTable table{columns(), {}};
  table.values.resize(table.columns.size());
  for (const auto& [first, crossings] : found) {
    for (const Crossing& crossing : crossings) {
      if (std::ranges::count(crossing.modes, LinePoint::excluded) == 0)
        add_row(first, crossing, table);
    }
  }
  return table;
}

std::vector<Output> LimitSearch::columns() const {
  std::vector<Output> all;
  all.reserve(axes_.size() + 6);
  const auto add_sides = [&](const Output& output) {
    for (const char* side : {"_below", "_above"}) all.emplace_back(output).name += side;
  };
  for (const std::size_t axis : axes_) all.push_back(parameter_output(others_[axis]));
  all.push_back(parameter_output(others_[task_.along]));
  all.push_back(static_cast<const Output&>(study_.outputs.front()));
  add_sides(*model().plan().failure_mode());
  if (task_.labelling.kind != LimitKind::mode) add_sides(labelled(task_.labelling.kind));
  return all;
}

void LimitSearch::add_row(std::uint64_t first_line, const Crossing& crossing,
                          ResultTable& table) const {
  auto column = table.values.begin();
  const auto add = [&column](double value) { column++->push_back(value); };
  for (const std::size_t i : axes_) {
    const GridAxis axis = lines_.axis(i);
    add(others_[i].stored(axis.values[axis.index_at(first_line + crossing.line)]));
  }
  add(crossing.position);
  add(crossing.value);
  for (const std::uint8_t mode : crossing.modes) add(mode);
  if (task_.labelling.kind == LimitKind::mode) return;
  for (const std::uint32_t label : crossing.labels) add(label);
}

}  // namespace bucklemap::detail
