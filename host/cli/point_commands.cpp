// The commands that write a table about one point.

#include "host/cli/commands.hpp"
#include "host/cli/text_output.hpp"
#include "host/table/csv_writer.hpp"

namespace bucklemap::detail {
namespace {

int write_table(const Arguments& arguments, const std::string& command,
                ResultTable (*table_of)(const Config&)) {
  const Config config = arguments.read_config(command);
  TextOutput out(arguments.output, arguments.force);
  out.write(as_csv(table_of(config)));
  out.finish();
  return exit_done;
}

}  // namespace

int run_shape(const Arguments& arguments) { return write_table(arguments, "shape", buckled_shape); }

int run_member(const Arguments& arguments) {
  return write_table(arguments, "member", buckled_member);
}

int run_minima(const Arguments& arguments) {
  return write_table(arguments, "minima", signature_minima);
}

}  // namespace bucklemap::detail
