#pragma once

#include <set>

#include "host/table/columns/table_columns.hpp"
#include "host/text/doubts.hpp"

namespace bucklemap::detail {

struct Study;

/// Watches the cells of a table that nothing reads. Unless they are known to be harmless, they may
/// say something of the member that its result would leave out.
class UnreadColumns {
 public:
  /// With `passes_all`, the user has said that every such cell is harmless.
  UnreadColumns(std::span<const TableColumn> columns, const Config& config, bool passes_all);

  /// Takes note of the keys and the outputs that some rows have.
  void learn(const Study& study);
  /// `unused` are the columns that have a key for which this row has no use.
  void see(const Record& row, std::span<const std::size_t> unused);

  /// For all the rows that have been seen.
  void add_doubts(const std::string& place, Doubts& doubts) const;
  /// For one row, which may not have been seen. It is empty if the row leaves no doubt.
  std::string doubt_in(const Record& row, std::span<const std::size_t> unused) const;

 private:
  /// What the cells of one column have shown.
  struct Watch {
    bool is_harmless = false;
    /// The first line that has a number, an amount, or yes or no. It is 0 if none has.
    std::size_t line = 0;
    /// The keys of which every cell so far is a word. It has no value before the first cell.
    std::optional<std::vector<std::string>> keys_of_words = {};
  };

  static void see_text(std::string_view cell, Watch& watch);
  std::string key_of_words(std::size_t column) const;
  std::string suggested_key(std::size_t column) const;
  std::string unread_message(std::span<const std::size_t> unread) const;
  std::string unused_message(std::size_t column, std::string_view row) const;

  std::span<const TableColumn> columns_;
  std::vector<Variable> variables_;
  std::vector<Watch> watches_;
  /// These are the keys of the methods that the rows have.
  std::set<std::string, std::less<>> keys_;
  /// The last kind of row is a design, and has no length.
  bool lacks_length_ = false;
};

}  // namespace bucklemap::detail
