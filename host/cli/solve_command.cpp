#include <iostream>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/run/backends.hpp"
#include "host/run/model_error.hpp"
#include "host/run/tile_solver.hpp"
#include "host/table/json_writer.hpp"
#include "host/table/point_table.hpp"
#include "host/text/input_file.hpp"

namespace bucklemap::detail {
namespace {

struct Entry {
  std::string name;
  std::string meaning;
  double number;
  /// Stands for the number if it is not empty.
  std::string word;
};

std::string as_json_object(const std::vector<Entry>& entries) {
  std::vector<std::string> members;
  members.reserve(entries.size());
  for (const Entry& entry : entries)
    members.push_back(json_member(entry.name, entry.number, entry.word));
  return fmt::format("{{{}}}\n", fmt::join(members, ", "));
}

std::string as_table(const std::vector<Entry>& entries, std::size_t inputs) {
  std::size_t width = 0;
  for (const Entry& entry : entries) width = std::max(width, entry.name.size());
  std::string table;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const auto& [name, meaning, number, word] = entries[i];
    const std::string plain = std::isnan(number) ? "-" : fmt::format("{:.10g}", number);
    table += fmt::format("{}{:<{}}  {:<18}  {}\n", i == inputs ? "\n" : "", name, width,
                         word.empty() ? plain : word, meaning);
  }
  return table;
}

/// Where a minimum is missing, how to get a value in its place.
std::string advice_on_minima(const std::vector<Entry>& entries) {
  const auto minima = std::ranges::find(entries, "minima", &Entry::name);
  if (minima == entries.end() || minima->word == "both" || entries.back().word != "ok" ||
      std::ranges::count(entries, "source_local", &Entry::name) > 0) {
    return "";
  }
  return fmt::format(
      "\nThe curve has no {} minimum, but that mode may still govern a design.\n"
      "--minima always reads the curve at the pure mode's half-wavelength instead.\n",
      minima->word == "none"    ? "local or distortional"
      : minima->word == "local" ? "distortional"
                                : "local");
}

int solve_point(const Config& config, const Arguments& arguments, TextOutput& out) {
  const Study study(config);
  study.refuse_axes();
  TileSolver solver(study,
                    choose_backend(arguments.compute, Workload::of(*study.model))->make_worker(0));
  solver.start(1);
  solver.solve();

  std::vector<Entry> entries;
  for (const Parameter& parameter : study.parameters) {
    const double value = parameter.values.front();
    entries.insert(entries.begin(),
                   {parameter.name, parameter.meaning, value, parameter.word(value)});
  }
  for (const OutputColumn& output : study.outputs) {
    const double value = solver.result(output)[0];
    entries.push_back(
        {output.name, output.meaning, value,
         output.words.empty() ? "" : output.words.at(static_cast<std::size_t>(value))});
  }
  out.write(arguments.json
                ? as_json_object(entries)
                : as_table(entries, study.parameters.size()) + advice_on_minima(entries));
  flush_standard_output();
  warn(study.units_warning());
  warn(model_error_warning(study));
  return solver.result(study.outputs.back())[0] == code(Status::no_root) ? exit_failed : exit_done;
}

int solve_points(const Config& config, const Arguments& arguments, TextOutput& out) {
  const bool piped = arguments.input == "-";
  std::ifstream file = piped ? std::ifstream() : open_input(arguments.input);
  TableOptions options{piped ? "standard input" : arguments.input, arguments.encoding};
  if (!arguments.decimal.empty()) {
    options.decimal = arguments.decimal == "comma" ? DecimalMark::comma : DecimalMark::point;
  }
  options.compute = arguments.compute;
  options.compute.on_progress = [](const Progress&) { return !stop_requested(); };
  options.write = [&out](std::string_view text) { out.write(text); };
  options.report = say;
  catch_stop_signals();
  const TableSummary summary = solve_table(piped ? std::cin : file, config, options);
  if (summary.bad_rows + summary.unruled_rows == 0) return exit_done;
  std::vector<std::string> statuses;
  if (summary.bad_rows > 0) statuses.emplace_back(name(Status::bad_input));
  if (summary.unruled_rows > 0) statuses.emplace_back(name(Status::outside_rules));
  say(fmt::format("{} of {} rows have the status {}; the others were solved.",
                  with_commas(summary.bad_rows + summary.unruled_rows), with_commas(summary.rows),
                  listed(statuses)));
  return exit_bad_input;
}

}  // namespace

int run_solve(const Arguments& arguments) {
  const Config config = arguments.read_config(arguments.sections.empty() ? "solve" : "design");
  TextOutput out(arguments.output, arguments.force);
  Arguments chosen = arguments;
  // Starting a GPU takes longer than any one point, and a table is bound by its text.
  if (chosen.compute.backend == "auto") chosen.compute.backend = "cpu";
  const int status =
      chosen.input.empty() ? solve_point(config, chosen, out) : solve_points(config, chosen, out);
  out.finish();
  return status;
}

}  // namespace bucklemap::detail
