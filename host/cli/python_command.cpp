#include <unistd.h>

#include <cstdlib>

#include "host/cli/commands.hpp"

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

}  // namespace

int run_in_python(const std::vector<std::string>& arguments) {
  const std::string python = python_with_package();
  // The first statement keeps files in the working folder from standing in for modules.
  std::vector<std::string> words{python, "-c", R"(
import sys
sys.path = [folder for folder in sys.path if folder]
try:
    from bucklemap.cli import main
except ImportError as error:
    sys.exit(f"bucklemap: {sys.argv[1]} needs the Python package ({error}). "
             "Install it with pip, or set BUCKLEMAP_PYTHON to a Python that has it.")
sys.exit(main(sys.argv[1:]))
)"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  execvp(python.c_str(), pointers.data());
  throw std::runtime_error("cannot start " + python +
                           ". Install Python, or set BUCKLEMAP_PYTHON to one with the package.");
}

}  // namespace bucklemap::detail
