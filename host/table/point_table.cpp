#include "host/table/point_table.hpp"

#include <algorithm>
#include <deque>

#include "host/config/designation.hpp"
#include "host/run/backends.hpp"
#include "host/run/tile_solver.hpp"
#include "host/table/column_names.hpp"
#include "host/table/csv_reader.hpp"
#include "host/table/csv_writer.hpp"
#include "host/text/messages.hpp"
#include "host/threads/crew.hpp"

namespace bucklemap::detail {
namespace {

/// Rows are held as text, so this bounds memory whatever the tile.
constexpr std::size_t max_batch_rows = 1024;

class PointTable {
 public:
  PointTable(std::istream& input, const Config& config, const TableOptions& options)
      : options_(options),
        lines_(input, options.origin, options.encoding),
        reader_(
            lines_, [](std::string_view name) { return !read_column_name(name).key.empty(); },
            "alpha,eta,gamma"),
        study_(study_with_columns(config)),
        backend_(choose_backend(options.compute, Workload::of(*study_.model))),
        rows_each_(std::min(max_batch_rows, study_.model->tile_points())),
        usual_mark_(reader_.delimiter() == ';' ? DecimalMark::comma : DecimalMark::point),
        mark_(options.decimal) {
    // A kernel's rows take less time to solve than to read.
    const int cores = study_.model->plan().host_solver() ? backend_->worker_count() : 1;
    for (int i = 0; i < cores; ++i) solvers_.emplace_back(study_, backend_->make_worker(i));
    study_.refuse_axes();
    match_columns();
    if (mark_ == DecimalMark::unknown) find_mark();
  }

  TableSummary run() {
    write_header();
    std::vector<CsvRecord> batch(rows_each_ * solvers_.size());
    for (std::size_t rows = batch.size(); rows == batch.size();) {
      for (rows = 0; rows < batch.size() && reader_.next(batch[rows]);) ++rows;
      if (rows > 0) solve_batch(std::span(batch).first(rows));
      options_.write(out_.text);
      out_.text.clear();
      const auto& on_progress = options_.compute.on_progress;
      if (on_progress && !on_progress({summary_.rows, 0})) throw Interrupted("stopped.");
    }
    if (lines_.guessed_line() > 0) {
      options_.report(place(lines_.guessed_line()) +
                      ": this is not UTF-8, so it was read as Windows-1252. If its text looks "
                      "wrong, give --encoding.");
    }
    return summary_;
  }

 private:
  std::string place(std::size_t line) const { return fmt::format("{}:{}", options_.origin, line); }
  const std::vector<std::string>& header() const { return reader_.header().cells; }

  Study study_with_columns(Config config) const {
    const std::string header_place = place(reader_.header().line);
    std::vector<ColumnSetting> columns;
    for (const std::string& cell : header()) {
      const std::string key = read_column_name(cell).key;
      if (key.empty()) continue;
      if (std::ranges::count(columns, key, &ColumnSetting::name) > 0) {
        refuse(header_place, "two columns name {}. Rename or remove one.", key);
      }
      if (std::ranges::count(config.overrides, key, &Config::Override::key) > 0) {
        refuse(header_place, "{} is both a column and a flag. Keep one.", key);
      }
      columns.push_back({key, header_place});
    }
    if (config.text.empty()) config.origin = header_place;
    return Study(config, columns);
  }

  void match_columns() {
    std::vector<std::string> passed;
    std::string length_unit;
    for (const std::string& cell : header()) {
      const ColumnName name = read_column_name(cell);
      parameter_of_.push_back(study_.find(name.key));
      if (!parameter_of_.back()) {
        if (!trimmed(cell).empty()) passed.push_back(in_quotes(trimmed(cell)));
        continue;
      }
      const auto key = std::ranges::find(known_keys(), name.key, &Key::name);
      if (key == known_keys().end() || key->kind != Key::Kind::length || name.unit.empty())
        continue;
      if (!length_unit.empty() && name.unit != length_unit) {
        refuse(place(reader_.header().line), "lengths are in both {} and {}. Use one unit.",
               in_quotes(length_unit), in_quotes(name.unit));
      }
      length_unit = name.unit;
    }
    // Said aloud, so that a misspelt column does not silently give way to its default.
    if (!passed.empty()) {
      options_.report(fmt::format("{}: passing through {}.", place(reader_.header().line),
                                  listed(passed, "and")));
    }
  }

  void find_mark() {
    std::array<bool, 3> seen{};
    for (const CsvRecord& record : reader_.preview()) {
      for (std::size_t i = 0; i < std::min(record.cells.size(), header().size()); ++i) {
        if (parameter_of_[i])
          seen.at(static_cast<std::size_t>(evident_mark(record.cells[i]))) = true;
      }
    }
    if (seen[1] != seen[2]) mark_ = seen[1] ? DecimalMark::point : DecimalMark::comma;
  }

  void write_header() {
    for (std::size_t i = 0; i < header().size(); ++i) {
      std::string name(trimmed(header()[i]));
      if (const auto& parameter = parameter_of_[i];
          parameter && read_column_name(name).unit.empty()) {
        name = study_.parameters[*parameter].name;
      }
      if (std::ranges::count(study_.outputs, name, &Output::name) > 0) {
        do name.insert(0, "input_");
        while (std::ranges::count(header(), name) > 0);
      }
      out_.add_text(name);
    }
    for (const Output& output : study_.outputs) out_.add_text(output.name);
    out_.end_row();
  }

  static std::string read_name(const std::string& cell, const Parameter& parameter, double& value) {
    try {
      value = Designation::read(cell, parameter.name).number();
      return {};
    } catch (const InputError& error) {
      return error.what();
    }
  }

  /// Leaves a cell that it could read in plain form. Returns what is wrong with one it could not.
  std::string read_cell(std::string& cell, const Parameter& parameter, double& value) const {
    std::string text(trimmed(cell));
    if (text.empty()) {
      return parameter.values.empty() ? fmt::format("{} is empty. Give a {}.", parameter.name,
                                                    parameter.is_named() ? "name" : "number")
                                      : "";
    }
    if (parameter.is_named()) return read_name(cell, parameter, value);
    const ReadNumber number = read_number(text, mark_, usual_mark_);
    if (number.value) {
      value = *number.value;
      cell = plain_number(text) == value ? text : fmt::format("{}", value);
      return {};
    }
    text = lower_case(text);
    if (parameter.domain.kind == Domain::Kind::half_waves && text == "governing") {
      value = governing;
      cell = text;
      return {};
    }
    return fmt::format("{} is {}, {}", parameter.name, in_quotes(trimmed(cell)),
                       number.ambiguous ? "which could be a decimal or thousands. Say which with "
                                          "--decimal point or --decimal comma."
                                        : "not a number. Write it like 0.5, without a unit.");
  }

  std::string read_row(CsvRecord& record, Columns& parameters, std::size_t row) {
    std::vector<std::string>& cells = record.cells;
    std::string problem;
    while (cells.size() > header().size() && trimmed(cells.back()).empty()) cells.pop_back();
    const bool lacks_parameter = cells.size() < header().size() &&
                                 std::any_of(
                                     parameter_of_.begin() + std::ssize(cells), parameter_of_.end(),
                                     [](const auto& parameter) { return parameter.has_value(); });
    if (cells.size() > header().size() || lacks_parameter) {
      problem = fmt::format(
          "the row has {} cells and the header {}. Give a cell for each column, and put quotes "
          "round any that holds the delimiter.",
          cells.size(), header().size());
      // The surplus joins the last cell, so that nothing is lost and the columns still line up.
      for (; cells.size() > header().size(); cells.pop_back()) {
        cells[cells.size() - 2] += reader_.delimiter() + cells.back();
      }
    }
    cells.resize(header().size());
    for (std::size_t i = 0; i < cells.size() && problem.empty(); ++i) {
      if (const auto& index = parameter_of_[i]) {
        problem = read_cell(cells[i], study_.parameters[*index], parameters[*index][row]);
      }
    }
    for (const auto& index : parameter_of_) {
      if (index && !problem.empty()) parameters[*index][row] = not_a_number;
    }
    return problem;
  }

  void solve_batch(std::span<CsvRecord> batch) {
    std::vector<std::string> problems(batch.size());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      TileSolver& solver = solvers_[i / rows_each_];
      if (i % rows_each_ == 0) solver.start(std::min(rows_each_, batch.size() - i));
      problems[i] = read_row(batch[i], solver.parameters(), i % rows_each_);
    }
    const auto solve = [this](int index, const std::atomic<bool>& /*stop*/) {
      solvers_[index].solve();
    };
    if (batch.size() <= rows_each_) {
      solve(0, false);
    } else {
      run_crew(static_cast<int>((batch.size() - 1) / rows_each_ + 1), solve, [] { return true; });
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      TileSolver& solver = solvers_[i / rows_each_];
      if (study_.units != nullptr && !has_warned_) check_units(batch[i], solver, i % rows_each_);
      write_row(batch[i], problems[i], solver, i % rows_each_);
    }
  }

  void check_units(const CsvRecord& record, TileSolver& solver, std::size_t row) {
    for (std::size_t i = 0; i < study_.parameters.size() && !has_warned_; ++i) {
      const auto warning = study_.units_warning(i, solver.parameters()[i].subspan(row, 1));
      if (warning) options_.report(fmt::format("warning: {}: {}", place(record.line), *warning));
      has_warned_ = warning.has_value();
    }
  }

  void write_row(const CsvRecord& record, const std::string& problem, const TileSolver& solver,
                 std::size_t row) {
    for (const std::string& cell : record.cells) out_.add_text(cell);
    for (const OutputColumn& output : study_.outputs)
      out_.add_output(output, solver.result(output)[row]);
    out_.end_row();
    ++summary_.rows;
    const double status = solver.result(study_.outputs.back())[row];
    if (status != code(Status::bad_input) && status != code(Status::outside_rules)) return;
    ++(status == code(Status::bad_input) ? summary_.bad_rows : summary_.unruled_rows);
    options_.report(place(record.line) + ": " +
                    (problem.empty() ? solver.fault(row).text : problem));
  }

  const TableOptions& options_;
  LineReader lines_;
  CsvReader reader_;
  Study study_;
  std::unique_ptr<Backend> backend_;
  /// Of a batch, for each solver.
  std::size_t rows_each_;
  std::deque<TileSolver> solvers_;
  DecimalMark usual_mark_;
  DecimalMark mark_;
  /// For each column, the parameter that it holds.
  std::vector<std::optional<std::size_t>> parameter_of_;
  CsvText out_;
  TableSummary summary_;
  /// Of implausible units, which is said once.
  bool has_warned_ = false;
};

}  // namespace

TableSummary solve_table(std::istream& input, const Config& config, const TableOptions& options) {
  return PointTable(input, config, options).run();
}

}  // namespace bucklemap::detail
