#pragma once

#include <deque>
#include <functional>

#include "host/table/files/record.hpp"
#include "host/text/decoder.hpp"

namespace bucklemap::detail {

/// How far down a table its header may be.
inline constexpr std::size_t header_search_rows = 100;

/// Streams the records of a CSV file. Its delimiter is the one that gives some row the most column
/// names that the caller knows.
class CsvReader final : public RecordSource {
 public:
  using KnowsName = std::function<bool(std::string_view)>;

  /// Where several `delimiters` do equally well, the first is taken.
  CsvReader(LineReader& lines, const KnowsName& knows, std::string_view delimiters = ",;\t|");

  char delimiter() const { return delimiter_; }
  bool next(Record& record) override;

 private:
  struct Line {
    std::string text;
    std::size_t number;
  };

  /// The records of the lines ahead. A title may have a stray quote, which then ends with its line.
  std::vector<Record> split_ahead(char delimiter) const;
  bool next_line(Line& line);

  LineReader& lines_;
  /// These are the records above the header, last first.
  std::vector<Record> title_;
  std::deque<Line> ahead_;
  Line current_{};
  char delimiter_ = ',';
};

}  // namespace bucklemap::detail
