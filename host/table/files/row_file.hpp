#pragma once

#include <cstdio>
#include <memory>

#include "host/table/files/record.hpp"

namespace bucklemap::detail {

/// A temporary file with no name, which vanishes however the program ends.
class ScratchFile {
 public:
  ScratchFile();

  std::FILE* get() const { return file_.get(); }
  void write(std::string_view bytes);
  /// For reading, by this process or another. Throws if a write has failed.
  void rewind();

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<std::FILE, Close> file_;
};

/// Rows that wait on the disk, or pass to or from the Python package (`_rows.py`). Each cell is the
/// letter of its form and its text. An "r" and the line's number end a row. A NUL follows each.
class RowFile final : public ScratchFile, public RecordSource, public CellWriter {
 public:
  void add(const Record& record);
  bool next(Record& record) override;

  void add_cell(std::string_view text, CellForm form) override;
  void add_number(double value) override;
  void add_word(std::string_view word) override;
  void end_row() override { end_row(0); }

 private:
  void end_row(std::size_t line);

  std::string row_;
};

}  // namespace bucklemap::detail
