#include "host/cli/commands.hpp"
#include "host/cli/text_output.hpp"
#include "host/table/csv_writer.hpp"

namespace bucklemap::detail {

int run_shape(const Arguments& arguments) {
  const Config config = arguments.read_config("shape");
  TextOutput out(arguments.output, arguments.force);
  out.write(as_csv(buckled_shape(config)));
  out.finish();
  return exit_done;
}

}  // namespace bucklemap::detail
