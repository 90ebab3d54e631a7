#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/config/messages.hpp"

namespace bucklemap::detail {

int run_sweep(const Arguments& arguments) {
  const Config config = arguments.read_config("sweep");
  catch_stop_signals();
  SweepSummary summary;
  {
    ProgressBar bar(arguments.quiet);
    SweepOptions options{arguments.compute, arguments.force};
    options.compute.on_progress = std::ref(bar);
    summary = sweep(config, arguments.output, options);
  }
  if (!arguments.quiet) {
    fmt::print(
        stderr, "Wrote {}: {} points in {} ({} points/s, {}).\n{}{}", arguments.output,
        with_commas(summary.points), duration(summary.seconds),
        rounded_count(static_cast<double>(summary.points) / summary.seconds), summary.backend,
        share_table({mode_names.begin(), mode_names.end()}, summary.modes, summary.points),
        share_table({status_names.begin(), status_names.end()}, summary.statuses, summary.points));
  }
  return exit_done;
}

}  // namespace bucklemap::detail
