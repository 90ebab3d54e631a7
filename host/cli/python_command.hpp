#pragma once

#include <exception>

#include "host/table/files/row_file.hpp"

namespace bucklemap::detail {

/// Python has said why it failed, and this is its exit status.
struct PythonFailed : std::exception {
  explicit PythonFailed(int exit_status) : status(exit_status) {}

  int status;
};

/// Replaces this process with the Python package's command of that name.
int run_in_python(const std::vector<std::string>& arguments);

/// Runs one such command from one file into another, which is then ready to be read. Without an
/// `input` it has this process's.
void filter_in_python(const std::vector<std::string>& arguments, ScratchFile* input,
                      ScratchFile& output);

}  // namespace bucklemap::detail
