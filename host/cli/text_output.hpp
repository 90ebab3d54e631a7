#pragma once

#include <optional>
#include <string>

#include "host/cli/commands.hpp"
#include "host/file/output_file.hpp"
#include "host/table/files/record.hpp"

namespace bucklemap::detail {

/// Returns it in lower case, with its point.
std::string suffix_of(const std::string& path);
bool is_workbook(const std::string& path);
bool is_picture(const std::string& path);

/// Refuses a name that promises a format which the command does not write. `written` lists the
/// suffixes of those that it does. A suffix that is of no well-known format is let through.
void check_format(const std::string& path, const std::vector<std::string>& written);

/// Standard output, or a file that appears only once it is whole.
class TextOutput {
 public:
  /// An empty `path`, or "-", is standard output.
  TextOutput(const std::string& path, bool replace);

  void write(std::string_view text);
  /// Python may write to this hidden name instead, if the output is a file.
  const std::filesystem::path& path() const { return staged_->path(); }
  void finish();

 private:
  std::optional<StagedFile> staged_;
  std::uint64_t size_ = 0;
};

/// A table as CSV or, if its name ends in .xlsx, as a workbook.
class TableOutput {
 public:
  explicit TableOutput(const Arguments& arguments);

  CellWriter& cells() { return *cells_; }
  void finish();

 private:
  TextOutput out_;
  std::unique_ptr<CellWriter> cells_;
};

/// Throws if standard output did not take all that was printed.
void flush_standard_output();

}  // namespace bucklemap::detail
