#include <ranges>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/run/backends/backends.hpp"
#include "host/run/sweep/model_error.hpp"
#include "host/run/tiles/tile_solver.hpp"
#include "host/table/files/csv_writer.hpp"
#include "host/table/files/json_writer.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// Returns the word that stands for a column's value in a table of one row, or nothing.
std::string word_in(const ResultTable& row, std::size_t column) {
  const std::vector<std::string>& words = row.columns[column].words;
  return words.empty() ? "" : words.at(static_cast<std::size_t>(row.values[column][0]));
}

/// The first `inputs` columns are set apart from the rest.
std::string as_list(const ResultTable& row, std::size_t inputs) {
  std::size_t width = 0;
  for (const Output& column : row.columns) width = std::max(width, column.name.size());
  const bool has_units = !std::ranges::all_of(row.columns, &std::string::empty, &Output::unit);
  std::string text;
  for (std::size_t i = 0; i < row.columns.size(); ++i) {
    const Output& column = row.columns[i];
    const double number = row.values[i][0];
    const std::string plain =
        std::isnan(number) ? "-" : fmt::format("{:.10g} {}", number, column.unit);
    text += fmt::format("{}{:<{}}  {:<{}}  {}\n", i == inputs ? "\n" : "", column.name, width,
                        column.words.empty() ? plain : word_in(row, i), has_units ? 22 : 18,
                        column.meaning);
  }
  return text;
}

/// Tells how to get a value in the place of a minimum that is missing.
std::string advice_on_minima(const ResultTable& row) {
  const auto column = std::ranges::find(row.columns, "minima", &Output::name);
  if (column == row.columns.end() || row.values.back()[0] != code(Status::ok) ||
      std::ranges::count(row.columns, "source_local", &Output::name) > 0) {
    return "";
  }
  const std::string minima = word_in(row, column - row.columns.begin());
  if (minima == "both") return "";
  return fmt::format(
      "\nThe curve has no {} minimum, but that mode may still govern a design.\n"
      "--minima always reads the curve at the pure mode's half-wavelength instead.\n",
      minima == "none"    ? "local or distortional"
      : minima == "local" ? "distortional"
                          : "local");
}

int solve_point(const Config& config, const Arguments& arguments) {
  const Study study(config);
  study.refuse_axes();
  TileSolver solver(study,
                    choose_backend(arguments.compute, Workload::of(*study.model))->make_worker(0));
  solver.start(1);
  solver.solve();

  ResultTable row;
  for (const Parameter& parameter : study.parameters | std::views::reverse) {
    // A formula is among the outputs.
    if (!parameter.formula.empty()) continue;
    const std::string word = parameter.word(parameter.values.front());
    Output& column = row.columns.emplace_back(Output{parameter.name, parameter.meaning});
    column.unit = parameter.unit;
    if (!word.empty()) column = {column.name, column.meaning, Output::Type::flag, {word}};
    row.values.push_back({word.empty() ? parameter.values.front() : 0});
  }
  const std::size_t inputs = row.columns.size();
  for (const OutputColumn& output : study.outputs) {
    row.columns.push_back(output);
    row.values.push_back({solver.result(output)[0]});
  }
  if (is_workbook(arguments.output)) {
    TableOutput out(arguments);
    write_table(out.cells(), row, study.units);
    out.finish();
  } else {
    TextOutput out(arguments.output, arguments.force);
    out.write(arguments.json ? as_json_object(row) : as_list(row, inputs) + advice_on_minima(row));
    out.finish();
  }
  flush_standard_output();
  warn(study.relations->exclusion(study.first_point()));
  tell_of_units(study.units.system);
  warn(model_error_warning(study));
  return solver.result(study.outputs.back())[0] == code(Status::no_root) ? exit_failed : exit_done;
}

}  // namespace

int run_solve(const Arguments& arguments) {
  if (!arguments.input.empty()) return run_points(arguments, "solve");
  const Config config = arguments.read_config(arguments.sections.empty() ? "solve" : "design");
  Arguments chosen = arguments;
  // Starting a GPU takes longer than any one point.
  if (chosen.compute.backend == "auto") chosen.compute.backend = "cpu";
  chosen.json = chosen.json || suffix_of(chosen.output) == ".json";
  check_format(chosen.output, chosen.json
                                  ? std::vector<std::string>{".json", ".txt"}
                                  : std::vector<std::string>{".txt", ".json", ".csv", ".xlsx"});
  return solve_point(config, chosen);
}

}  // namespace bucklemap::detail
