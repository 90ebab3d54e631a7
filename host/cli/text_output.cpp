#include "host/cli/text_output.hpp"

#include <cstdio>

namespace bucklemap::detail {

TextOutput::TextOutput(const std::string& path, bool replace) {
  if (!path.empty() && path != "-" && path != "/dev/stdout") staged_.emplace(path, replace);
}

void TextOutput::write(std::string_view text) {
  if (staged_) {
    staged_->file().write_at(size_, std::as_bytes(std::span(text)));
  } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    flush_standard_output();
  }
  size_ += text.size();
}

void TextOutput::finish() {
  if (!staged_) return;
  staged_->file().sync();
  staged_->publish();
}

void flush_standard_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::runtime_error("standard output could not be written. Check the disk or the pipe.");
  }
}

}  // namespace bucklemap::detail
