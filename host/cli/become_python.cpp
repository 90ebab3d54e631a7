#include "host/cli/become_python.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

namespace bucklemap::detail {
namespace {

// The second statement keeps files in the working folder from standing in for modules.
constexpr const char* python_program = R"(
import sys
sys.path = [folder for folder in sys.path if folder]
try:
    from bucklemap._program import run
except ImportError as error:
    sys.exit(f"bucklemap: {sys.argv[1]} needs the Python package ({error}). "
             "Install it with pip, or set BUCKLEMAP_PYTHON to a Python that has it.")
sys.exit(run(sys.argv[1:]))
)";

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

void become_python(const std::vector<std::string>& words) {
  std::vector<std::string> call{python_with_package(), "-c", python_program};
  call.insert(call.end(), words.begin(), words.end());
  std::vector<char*> pointers(call.size() + 1);
  for (std::size_t i = 0; i < call.size(); ++i) pointers[i] = call[i].data();
  execvp(pointers.front(), pointers.data());
  throw std::runtime_error("cannot start " + call.front() +
                           ". Install Python, or set BUCKLEMAP_PYTHON to one with the package.");
}

}  // namespace bucklemap::detail
