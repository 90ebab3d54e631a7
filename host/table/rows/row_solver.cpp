#include "host/table/rows/row_solver.hpp"

#include "host/catalogue/designation.hpp"
#include "host/config/keys.hpp"
#include "host/run/backends/backends.hpp"
#include "host/text/decoder.hpp"
#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

// Rows are held as text, and each kind keeps its solved sections, so these bound the memory.
constexpr std::size_t max_tile_rows = 1024;
constexpr std::size_t max_waiting_rows = 4096;
constexpr std::size_t max_live_kinds = 1024;
constexpr std::size_t max_kept_solutions = 20'000;

std::size_t tile_rows(const KindSolver& solver) {
  return std::min(max_tile_rows, solver.kind.study->model->traits().tile_points);
}

std::size_t points_of(const TableRow& row) {
  return std::max<std::size_t>(1, row.candidates.size());
}

/// Whether or not the user keeps it.
std::span<const double> result_named(const TileSolver& solver, const Study& study,
                                     std::string_view name) {
  for (const OutputColumn& output : study.model->plan().outputs()) {
    if (output.name == name) return solver.result(output);
  }
  return {};
}

/// The lightest that passes, or else the one that comes nearest. One with no strength comes last.
std::size_t best_candidate(std::span<const double> area, std::span<const double> utilisation) {
  const auto rank = [&](std::size_t i) {
    const double use = std::isnan(utilisation[i]) ? infinity : utilisation[i];
    return std::pair(use <= 1 ? area[i] : infinity, use);
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < area.size(); ++i) {
    if (rank(i) < rank(best)) best = i;
  }
  return best;
}

}  // namespace

RowSolver::RowSolver(std::span<const TableColumn> columns, const RowKinds& kinds,
                     const CellReader& cells, const Survey& survey, Compute compute, char delimiter)
    : columns_(columns),
      kinds_(kinds),
      cells_(cells),
      survey_(survey),
      compute_(std::move(compute)),
      delimiter_(delimiter) {}

KindSolver& RowSolver::solver_for(const Record& record) {
  kinds_.identify(record, signature_);
  if (const auto found = solvers_.find(signature_); found != solvers_.end()) return found->second;
  KindSolver& solver = solvers_[signature_] = {kinds_.kind_of(record, survey_.units)};
  if (!solver.kind.study) return solver;
  const Study& study = *solver.kind.study;
  for (const Output& output : survey_.outputs) {
    const auto own = std::ranges::find(study.outputs, output.name, &Output::name);
    solver.outputs.push_back(own != study.outputs.end() ? &*own : nullptr);
  }
  if (std::ranges::count(solver.outputs, nullptr) + std::ssize(study.outputs) >
          std::ssize(survey_.outputs) ||
      (solver.kind.chooses && survey_.outputs.front().name != chosen_output)) {
    return solver = {{nullptr,
                      "this row has outputs that the first rows lack, and a pipe is not read "
                      "ahead. Give the table as a file."}};
  }
  solver.backend = choose_backend(compute_, Workload::of(*study.model));
  // A plain channel's row takes less time to solve than to read.
  if (study.model->traits().tile_points < channel_tile_points)
    threads_ = solver.backend->worker_count();
  return solver;
}

std::string RowSolver::even_out(Record& record) const {
  std::vector<std::string>& cells = record.cells;
  const std::size_t wanted = columns_.size();
  while (cells.size() > wanted && trimmed(cells.back()).empty()) cells.pop_back();
  const bool lacks_key =
      std::ranges::any_of(columns_.subspan(std::min(cells.size(), wanted)),
                          [](const TableColumn& each) { return each.is_parameter(); });
  std::string problem;
  if (cells.size() > wanted || lacks_key) {
    problem = fmt::format(
        "the row has {} cells and the header {}. Give a cell for each column, and put quotes "
        "round any that holds the delimiter.",
        cells.size(), wanted);
    // The surplus joins the last cell, so that nothing is lost and the columns still line up.
    for (; cells.size() > wanted; cells.pop_back())
      cells[cells.size() - 2] += delimiter_ + cells.back();
    record.forms.resize(std::min(record.forms.size(), wanted - 1));
  }
  cells.resize(wanted);
  return problem;
}

void RowSolver::read(TableRow& row) const {
  precondition(row.solver != nullptr && row.solver->kind.study != nullptr,
               "a row that is read is of a kind that can be solved");
  const RowKind& kind = row.solver->kind;
  const Study& study = *kind.study;
  for (const Parameter& each : study.parameters) {
    row.point.push_back(each.values.empty() ? not_a_number : each.values.front());
    if (each.is_axis()) row.candidates = each.values;
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::optional<std::size_t>& index = kind.parameter_of[i];
    if (!index) continue;
    const Parameter& parameter = study.parameters[*index];
    if (!kind.chooses || !parameter.is_named()) {
      row.point[*index] = cells_.number(row.record, i, parameter, study.units.system);
      continue;
    }
    for (const Designation& name : Designation::read_all(row.record.cells[i], parameter.name))
      row.candidates.push_back(name.number());
  }
  study.check_material([&row](std::size_t i) { return row.point[i]; }, "");
}

void RowSolver::forget_kinds_if_many() {
  std::size_t kept = 0;
  for (const auto& [signature, solver] : solvers_) {
    if (solver.kind.study && solver.kind.study->gives_strengths())
      kept += solver.kind.study->model->offering<Calculations>()->kept_solutions();
  }
  if (solvers_.size() <= max_live_kinds && kept <= max_kept_solutions) return;
  tiles_.clear();
  solvers_.clear();
}

bool RowSolver::add(TableRow& row) {
  if (waiting_rows_++ == 0) forget_kinds_if_many();
  row.point.clear();
  row.candidates.clear();
  row.results.clear();
  row.status = Status::bad_input;
  row.utilisation = not_a_number;
  row.problem = even_out(row.record);
  row.solver = &solver_for(row.record);
  if (row.problem.empty()) row.problem = row.solver->kind.problem;
  if (row.problem.empty())
    row.problem = survey_.unread.doubt_in(row.record, row.solver->kind.unused);
  try {
    if (row.problem.empty()) read(row);
  } catch (const InputError& error) {
    row.problem = cell_problem(error);
  }
  if (row.problem.empty()) {
    const auto last = std::find_if(jobs_.rbegin(), jobs_.rend(),
                                   [&row](const Job& job) { return job.solver == row.solver; });
    const std::size_t room = tile_rows(*row.solver);
    Job& job =
        last != jobs_.rend() && last->points < room ? *last : jobs_.emplace_back(Job{row.solver});
    job.rows.push_back(&row);
    job.points += points_of(row);
    if (job.points >= room) ++full_jobs_;
  }
  return full_jobs_ >= threads_ || waiting_rows_ >= max_waiting_rows;
}

void RowSolver::solve() {
  tiles_.resize(threads_);
  std::atomic<std::size_t> next = 0;
  const auto work = [&](int thread, const std::atomic<bool>& stop) {
    for (std::size_t i = 0; !stop && (i = next++) < jobs_.size();)
      run(jobs_[i], tile_solver(*jobs_[i].solver, thread));
  };
  const auto tick = [this] { return !compute_.on_progress || compute_.on_progress({0, 0}); };
  const std::size_t threads = std::min(threads_, jobs_.size());
  if (threads <= 1) work(0, false);
  if (threads > 1 && !run_on_threads(static_cast<int>(threads), work, tick))
    throw Interrupted("stopped.");
  jobs_.clear();
  waiting_rows_ = full_jobs_ = 0;
}

TileSolver& RowSolver::tile_solver(const KindSolver& kind, int thread) {
  auto& [last, solver] = tiles_[thread];
  if (std::exchange(last, &kind) == &kind) return *solver;
  // A new worker for each kind would leave the heap full of gaps, since its scratch is aligned.
  std::unique_ptr<Worker> worker =
      solver ? solver->tile().give_up_worker() : kind.backend->make_worker(thread);
  solver = std::make_unique<TileSolver>(*kind.kind.study, std::move(worker));
  return *solver;
}

void RowSolver::run(const Job& job, TileSolver& solver) {
  const Study& study = *job.solver->kind.study;
  const std::optional<std::size_t> named = study.find(key::designation.name);
  solver.start(job.points);
  std::size_t first = 0;
  for (const TableRow* row : job.rows) {
    for (std::size_t i = 0; i < row->point.size(); ++i)
      std::ranges::fill(solver.parameters()[i].subspan(first, points_of(*row)), row->point[i]);
    if (named)
      std::ranges::copy(row->candidates, solver.parameters()[*named].subspan(first).begin());
    first += points_of(*row);
  }
  solver.solve();

  const std::span<const double> area = result_named(solver, study, "A");
  const std::span<const double> utilisation = result_named(solver, study, "utilisation");
  first = 0;
  for (TableRow* row : job.rows) {
    std::size_t point = first;
    if (const std::size_t count = row->candidates.size(); count > 0) {
      point += best_candidate(area.subspan(first, count), utilisation.subspan(first, count));
      row->point[*named] = row->candidates[point - first];
    }
    for (const OutputColumn* output : job.solver->outputs)
      row->results.push_back(output != nullptr ? solver.result(*output)[point] : not_a_number);
    row->status = static_cast<Status>(row->results.back());
    if (!utilisation.empty()) row->utilisation = utilisation[point];
    if (row->status == Status::bad_input || row->status == Status::outside_rules)
      row->problem = solver.fault(point).text;
    first += points_of(*row);
  }
}

}  // namespace bucklemap::detail
