#pragma once

#include <memory>

#include "host/table/files/record.hpp"

namespace bucklemap::detail {

/// Records that wait on the disk, in a temporary file that vanishes however the program ends.
class Spool final : public RecordSource {
 public:
  Spool();
  ~Spool() override;

  void add(const Record& record);
  /// Ends the adding, so that `next` can read the records from the first.
  void rewind();
  bool next(Record& record) override;

 private:
  struct File;
  std::unique_ptr<File> file_;
};

}  // namespace bucklemap::detail
