#pragma once

#include <string>
#include <vector>

namespace bucklemap::detail {

/// Replaces this process with a Python that has the package, which runs the command from its start.
[[noreturn]] void become_python(const std::vector<std::string>& words);

}  // namespace bucklemap::detail
