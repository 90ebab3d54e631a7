#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

int run_limits(const Arguments& arguments) {
  std::size_t crossings = 0;
  write_result_table(arguments, "limits", [&](const Config& config) {
    catch_stop_signals();
    ProgressBar bar(arguments.quiet);
    LimitOptions options{arguments.kind, arguments.along, arguments.compute};
    options.compute.on_progress = std::ref(bar);
    ResultTable table = limits(config, options);
    crossings = table.values[0].size();
    return table;
  });
  if (!arguments.quiet) say(fmt::format("Found {} crossings.", with_commas(crossings)));
  return exit_done;
}

}  // namespace bucklemap::detail
