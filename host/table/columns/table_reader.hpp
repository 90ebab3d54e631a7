#pragma once

#include <functional>

#include "host/table/columns/header.hpp"
#include "host/table/files/spool.hpp"

namespace bucklemap::detail {

/// A table's header, and then its rows.
class TableReader {
 public:
  /// `advice` ends the message that there is no header.
  TableReader(RecordSource& source, const ColumnNames& names, std::string origin,
              std::string_view advice);

  const Header& header() const { return header_; }
  /// "studs.csv:12"
  std::string place(std::size_t line) const;

  /// The first rows, until they are read.
  const std::deque<Record>& preview() const { return ahead_; }
  /// Shows each row that follows those, and keeps it in a temporary file until it is read.
  void look_through_rest(const std::function<void(const Record&)>& visit);

  /// False at the end.
  bool next(Record& record);

 private:
  RecordSource* source_;
  std::string origin_;
  std::deque<Record> ahead_;
  Header header_;
  std::optional<Spool> kept_;
};

}  // namespace bucklemap::detail
