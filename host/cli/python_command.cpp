#include "host/cli/python_command.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <thread>
#include <utility>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"

namespace bucklemap::detail {
namespace {

std::string python_with_package() {
  if (const char* chosen = std::getenv("BUCKLEMAP_PYTHON")) return chosen;
  std::error_code ignored;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  // A checkout's build has its environment beside the program.
  for (const char* nearby : {"venv/bin/python", "python3"}) {
    if (access((folder / nearby).c_str(), X_OK) == 0) return folder / nearby;
  }
  return "python3";
}

class PythonCall {
 public:
  explicit PythonCall(const std::vector<std::string>& arguments) {
    words_.insert(words_.end(), arguments.begin(), arguments.end());
    for (std::string& word : words_) pointers_.push_back(word.data());
    pointers_.push_back(nullptr);
  }

  char* const* words() const { return pointers_.data(); }

  [[noreturn]] void fail() const {
    throw std::runtime_error("cannot start " + words_[0] +
                             ". Install Python, or set BUCKLEMAP_PYTHON to one with the package.");
  }

 private:
  // The first statement keeps files in the working folder from standing in for modules.
  std::vector<std::string> words_{python_with_package(), "-c", R"(
import sys
sys.path = [folder for folder in sys.path if folder]
try:
    from bucklemap.cli import main
except ImportError as error:
    sys.exit(f"bucklemap: {sys.argv[1]} needs the Python package ({error}). "
             "Install it with pip, or set BUCKLEMAP_PYTHON to a Python that has it.")
sys.exit(main(sys.argv[1:]))
)"};
  std::vector<char*> pointers_;
};

/// Its exit status. A request to stop is passed on to it.
int wait_for(pid_t child) {
  int status = 0;
  for (bool is_told = false; waitpid(child, &status, WNOHANG) == 0;) {
    if (stop_requested() && !std::exchange(is_told, true)) kill(child, SIGTERM);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  if (stop_requested()) throw Interrupted("stopped.");
  if (!WIFEXITED(status))
    throw std::runtime_error("Python was killed. It may have run out of memory.");
  return WEXITSTATUS(status);
}

}  // namespace

int run_in_python(const std::vector<std::string>& arguments) {
  const PythonCall call(arguments);
  execvp(*call.words(), call.words());
  call.fail();
}

int run_optimise(const Arguments& arguments) {
  const Compute& compute = arguments.compute;
  std::vector<std::string> words{"optimise", "--config=" + arguments.config,
                                 "--backend=" + compute.backend, "--simd=" + compute.simd,
                                 "--threads=" + std::to_string(compute.threads)};
  for (const Config::Override& given : arguments.overrides)
    words.push_back("--set=" + given.key + "=" + given.value);
  for (const std::string& output : arguments.outputs) words.push_back("--output=" + output);
  if (arguments.force) words.emplace_back("--force");
  if (arguments.json) words.emplace_back("--json");
  if (arguments.quiet) words.emplace_back("--quiet");
  return run_in_python(words);
}

void filter_in_python(const std::vector<std::string>& arguments, ScratchFile* input,
                      ScratchFile& output) {
  const PythonCall call(arguments);
  if (input != nullptr) input->rewind();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  if (input != nullptr)
    posix_spawn_file_actions_adddup2(&files, fileno(input->get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, fileno(output.get()), STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, *call.words(), &files, nullptr, call.words(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) call.fail();
  if (const int status = wait_for(child); status != exit_done) throw PythonFailed(status);
  output.rewind();
}

}  // namespace bucklemap::detail
