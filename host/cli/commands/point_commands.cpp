// The commands that write a table about one point.

#include "host/cli/commands.hpp"

namespace bucklemap::detail {

int run_shape(const Arguments& arguments) {
  write_result_table(arguments, "shape", buckled_shape);
  return exit_done;
}

int run_member(const Arguments& arguments) {
  write_result_table(arguments, "member", buckled_member);
  return exit_done;
}

int run_minima(const Arguments& arguments) {
  write_result_table(arguments, "minima", signature_minima);
  return exit_done;
}

}  // namespace bucklemap::detail
