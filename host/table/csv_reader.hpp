#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "host/text/decoder.hpp"

namespace bucklemap::detail {

struct CsvRecord {
  std::vector<std::string> cells;
  std::size_t line = 0;
};

/// Streams the records of a table. It finds the delimiter and the header, below any title, as the
/// pair that gives the most column names that the caller knows.
class CsvReader {
 public:
  using KnowsName = std::function<bool(std::string_view)>;

  /// `example` names some columns, for the message that no header was found.
  CsvReader(LineReader& lines, const KnowsName& knows, std::string_view example);

  const CsvRecord& header() const { return header_; }
  char delimiter() const { return delimiter_; }

  /// The first lines of data, split plainly, without consuming them.
  std::vector<CsvRecord> preview();

  /// Skips blank rows. False at the end.
  bool next(CsvRecord& record);

 private:
  struct Line {
    std::string text;
    std::size_t number;
  };

  void look_ahead(std::size_t count);
  bool next_line(Line& line);

  LineReader& lines_;
  std::deque<Line> ahead_;
  Line current_{};
  CsvRecord header_;
  char delimiter_ = ',';
};

}  // namespace bucklemap::detail
