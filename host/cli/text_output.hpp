#pragma once

#include <optional>
#include <string>

#include "host/file/output_file.hpp"

namespace bucklemap::detail {

/// Standard output, or a file that appears only once it is whole.
class TextOutput {
 public:
  /// An empty `path`, or "-", is standard output.
  TextOutput(const std::string& path, bool replace);

  void write(std::string_view text);
  void finish();

 private:
  std::optional<StagedFile> staged_;
  std::uint64_t size_ = 0;
};

/// Throws if standard output did not take all that was printed.
void flush_standard_output();

}  // namespace bucklemap::detail
