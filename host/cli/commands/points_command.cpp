// `solve` and `design` with --points.

#include <iostream>

#include "host/cli/python_side.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/table/columns/column_names.hpp"
#include "host/table/rows/point_table.hpp"
#include "host/text/input_file.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::uint64_t max_sheets = 1000;

TableSummary solve_input(const Arguments& arguments, const Config& config, TableOptions options) {
  options.is_piped = arguments.input == "-";
  options.origin = options.is_piped ? "standard input" : arguments.input;
  options.encoding = arguments.encoding;
  if (!arguments.decimal.empty())
    options.decimal = arguments.decimal == "comma" ? DecimalMark::comma : DecimalMark::point;
  options.assigned_columns = arguments.columns;
  options.passes_rest = arguments.passes_rest;
  options.compute = arguments.compute;
  // A table is bound by its text, so a GPU would not help.
  if (options.compute.backend == "auto") options.compute.backend = "cpu";
  options.compute.on_progress = [](const Progress&) { return !stop_requested(); };
  options.report = say;
  std::ifstream file = options.is_piped ? std::ifstream() : open_input(arguments.input);
  if (is_workbook(arguments.input)) {
    const PythonSide::Sheet sheet =
        arguments.python->read_workbook(arguments, ColumnNames(arguments.columns, config));
    options.origin = fmt::format("{}[{}]", arguments.input, sheet.name);
    catch_stop_signals();
    return solve_table(*sheet.rows, config, options);
  }
  if (!arguments.sheet.empty())
    refuse("--sheet", "only an .xlsx workbook has sheets. Remove the flag.");
  catch_stop_signals();
  return solve_table(options.is_piped ? std::cin : file, config, options);
}

TableSummary write_sheets(Arguments arguments, const Config& config) {
  TextOutput out(arguments.output, arguments.force);
  std::vector<TableMember> members;
  TableOptions options;
  options.on_member = [&](const TableMember& member) {
    if (members.size() == max_sheets) {
      refuse(arguments.output,
             "a PDF has sheets for up to {} rows. Split the table, or end the "
             "output in .xlsx or .csv.",
             with_commas(max_sheets));
    }
    members.push_back(member);
  };
  TableSummary summary = solve_input(arguments, config, options);
  if (arguments.title.empty()) arguments.title = summary.title;
  if (arguments.title.empty() && arguments.input != "-")
    arguments.title = std::filesystem::path(arguments.input).filename();
  arguments.python->draw_schedule(out.path(), arguments, config, members,
                                  listed(summary.passed, "and"));
  out.finish();
  return summary;
}

TableSummary write_rows(const Arguments& arguments, const Config& config) {
  TableOutput out(arguments);
  TableSummary summary = solve_input(arguments, config, {.origin = "", .out = &out.cells()});
  out.finish();
  return summary;
}

}  // namespace

int run_points(const Arguments& arguments, const std::string& command) {
  if (command == "design") check_format(arguments.output, {".csv", ".xlsx", ".pdf"});
  const Config config = arguments.read_config(command);
  const TableSummary summary = command == "design" && suffix_of(arguments.output) == ".pdf"
                                   ? write_sheets(arguments, config)
                                   : write_rows(arguments, config);
  if (summary.bad_rows + summary.rows_outside_rules == 0) return exit_done;
  std::vector<std::string> statuses;
  if (summary.bad_rows > 0) statuses.emplace_back("bad_input");
  if (summary.rows_outside_rules > 0) statuses.emplace_back("outside_rules");
  say(fmt::format("{} of {} rows have the status {}; the others were solved.",
                  with_commas(summary.bad_rows + summary.rows_outside_rules),
                  with_commas(summary.rows), listed(statuses)));
  return exit_bad_input;
}

}  // namespace bucklemap::detail
