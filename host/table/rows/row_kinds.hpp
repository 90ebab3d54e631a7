#pragma once

#include "host/study/study.hpp"
#include "host/table/columns/table_columns.hpp"

namespace bucklemap::detail {

/// The rows of a table that have the same words and the same empty cells, and so share a study.
struct RowKind {
  /// Null if such a row cannot be solved.
  std::unique_ptr<const Study> study;
  /// Why not, without the row's place.
  std::string problem;
  /// The problem is of the config or a flag, and starts with that place.
  bool is_placed = false;
  /// For each column, the parameter that it holds.
  std::vector<std::optional<std::size_t>> parameter_of = {};
  /// The columns of numbers that it fills and has no use for, but for harmless ones.
  std::vector<std::size_t> unused = {};
  /// The study has read these of the row's words.
  std::vector<Config::Override> words = {};
  /// Each row names several sections, of which the lightest that passes is wanted.
  bool chooses = false;

  bool reads(const TableColumn& column) const;
  /// By a cell of its own.
  bool has_own_units() const;
};

/// Tells the kinds of a table's rows.
class RowKinds {
 public:
  RowKinds(Config config, std::span<const TableColumn> columns, std::string header_place);

  /// Sets `signature` to a text that is the same for all rows of one kind.
  void identify(const Record& row, std::string& signature) const;

  /// `varying` has no columns yet, and says what is known of the table's units.
  RowKind kind_of(const Record& row, PointByPoint varying) const;

  /// A row that has every number, and no word.
  Record full_row() const;

  const Config& config() const { return config_; }

 private:
  void build(const Record& row, PointByPoint& varying, RowKind& kind) const;
  Config::Override word_of(const TableColumn& column, std::string_view cell) const;

  Config config_;
  std::span<const TableColumn> columns_;
  std::string header_place_;
};

}  // namespace bucklemap::detail
