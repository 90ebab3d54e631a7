#include <csignal>
#include <cstdio>

#include "host/cli/python_side.hpp"

int main(int count, char** words) {
  using namespace bucklemap::detail;
  const auto report = [](const std::exception& error, int status) {
    std::fprintf(stderr, "bucklemap: %s\n", error.what());
    return status;
  };
  // A limit on file size then fails a write, like a full disk, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return run_command_line({words + 1, words + count}, nullptr);
  } catch (const bucklemap::InputError& error) {
    return report(error, exit_bad_input);
  } catch (const bucklemap::Interrupted& error) {
    return report(error, exit_interrupted);
  } catch (const std::exception& error) {
    return report(error, exit_failed);
  }
}
