#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/table/csv_writer.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

int run_limits(const Arguments& arguments) {
  const Config config = arguments.read_config("limits");
  TextOutput out(arguments.output, arguments.force);
  catch_stop_signals();
  ResultTable table;
  {
    ProgressBar bar(arguments.quiet);
    LimitOptions options{arguments.kind, arguments.along, arguments.compute};
    options.compute.on_progress = std::ref(bar);
    table = limits(config, options);
  }
  out.write(as_csv(table));
  out.finish();
  if (!arguments.quiet)
    say(fmt::format("Found {} crossings.", with_commas(table.values[0].size())));
  return exit_done;
}

}  // namespace bucklemap::detail
