#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/run/sweep/merge.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

int run_merge(const Arguments& arguments) {
  check_format(arguments.output, {".h5", ".hdf5", ".nc"});
  catch_stop_signals();
  std::uint64_t points = 0;
  {
    ProgressBar bar(arguments.quiet);
    points = merge_shards(arguments.shards, arguments.output, arguments.force, std::ref(bar));
  }
  if (!arguments.quiet) {
    say(fmt::format("Wrote {}: {} points from {} shards.", arguments.output, with_commas(points),
                    arguments.shards.size()));
  }
  return exit_done;
}

}  // namespace bucklemap::detail
