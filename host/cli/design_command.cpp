#include "host/cli/commands.hpp"
#include "host/cli/ranking.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/config/designation.hpp"
#include "host/design/calculation.hpp"
#include "host/table/csv_writer.hpp"
#include "host/table/json_writer.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::string suffix_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

/// Sorts the words of the command line into a config file and names.
Arguments with_sections(Arguments arguments) {
  std::vector<std::string> names;
  for (const std::string& word : arguments.sections) {
    std::error_code ignored;
    const bool is_file =
        suffix_of(word) == ".toml" || word.find('/') != std::string::npos ||
        (!Designation::has_form(word) && std::filesystem::is_regular_file(word, ignored));
    if (suffix_of(word) == ".mat")
      refuse(word,
             "this is a CUFSM model. Convert it with bucklemap import, and give that config.");
    if (is_file && !arguments.config.empty())
      refuse("design", "{} is a second config. Give one.", in_quotes(word));
    (is_file ? arguments.config : names.emplace_back()) = word;
  }
  std::vector<Config::Override>& overrides = arguments.overrides;
  if (!names.empty()) {
    if (std::ranges::count(overrides, "designation", &Config::Override::key) > 0)
      refuse("--designation", "the names are given twice. Keep them in one place.");
    // One name may have been typed with spaces, and no quotes.
    const std::string spaced_out = fmt::format("{}", fmt::join(names, " "));
    const std::string text =
        Designation::has_form(spaced_out) ? spaced_out : fmt::format("{}", fmt::join(names, ","));
    Designation::read_all(text, "design");
    overrides.push_back({"designation", text, "design"});
  }
  overrides.insert(overrides.begin(), {"method", "design", "design"});
  return arguments;
}

int draw_sheet(const Arguments& arguments) {
  std::vector<std::string> words{"sheet", "--output=" + arguments.output};
  if (arguments.force) words.emplace_back("--force");
  if (!arguments.config.empty()) words.push_back("--config=" + arguments.config);
  for (const Config::Override& given : arguments.overrides)
    words.push_back(fmt::format("--set={}={}", given.key, given.value));
  return run_in_python(words);
}

}  // namespace

int run_design(const Arguments& given) {
  const Arguments arguments = with_sections(given);
  if (std::ranges::count(given.overrides, "method", &Config::Override::key) > 0)
    refuse("--method", "this command has its own method. Remove the flag, or use solve.");
  if (arguments.overrides.size() == 1 && arguments.config.empty() && arguments.input.empty())
    refuse("design",
           "there is no section. Give a name such as 600S162-54, a config, or dimensions.");
  const std::string suffix = suffix_of(arguments.output);
  const bool wants_sheet = suffix == ".pdf" || suffix == ".png" || suffix == ".svg";
  if (wants_sheet && (arguments.json || !arguments.input.empty()))
    refuse(arguments.output, "a sheet is of one member, and is not JSON. Choose another output.");
  if (!arguments.input.empty()) return run_solve(arguments);

  const Study study(arguments.read_config("design"));
  const bool is_list = std::ranges::any_of(study.parameters, &Parameter::is_axis);
  if (wants_sheet && is_list)
    refuse(arguments.output, "a sheet is of one member. Give one, or end the output in .csv.");
  if (arguments.json && !is_list) return run_solve(arguments);
  warn(study.units_warning());
  if (wants_sheet) return draw_sheet(arguments);

  TextOutput out(arguments.output, arguments.force);
  std::string summary;
  if (is_list || suffix == ".csv") {
    const Ranking ranking = Ranking::of(study, arguments.compute);
    out.write(arguments.json     ? as_json(ranking.table)
              : suffix == ".csv" ? as_csv(ranking.table)
                                 : ranking.as_text());
    summary = ranking.summary;
  } else {
    out.write(study.model->calculation(study.first_point())->as_text());
  }
  out.finish();
  flush_standard_output();
  if (!summary.empty()) say(summary);
  return exit_done;
}

}  // namespace bucklemap::detail
