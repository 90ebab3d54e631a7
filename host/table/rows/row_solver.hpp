#pragma once

#include <deque>

#include <bucklemap/compute.hpp>

#include "host/run/tiles/tile_solver.hpp"
#include "host/table/rows/survey.hpp"

namespace bucklemap::detail {

/// One kind of row, and the means to solve it.
struct KindSolver {
  RowKind kind;
  /// For each of the table's outputs, this kind's own, or null.
  std::vector<const OutputColumn*> outputs = {};
  std::unique_ptr<Backend> backend = {};
};

struct TableRow {
  Record record;
  KindSolver* solver = nullptr;
  /// Why it has no result, if its status is `bad_input` or `outside_rules`.
  std::string problem = {};
  /// A value for each parameter, with the section that was chosen or came nearest.
  std::vector<double> point = {};
  /// The sections to choose from.
  std::vector<double> candidates = {};
  /// A value for each of the table's outputs that its kind has. Empty if it could not be read.
  std::vector<double> results = {};
  Status status = Status::bad_input;
  /// NaN with no required strength.
  double utilisation = not_a_number;
};

/// Solves rows of any kinds, in any order, by gathering those of each kind into tiles.
class RowSolver {
 public:
  /// `delimiter` joins a row's surplus cells to its last.
  RowSolver(std::span<const TableColumn> columns, const RowKinds& kinds, const CellReader& cells,
            const Survey& survey, Compute compute, char delimiter);

  /// Reads the next row, whose record is filled. True if enough are waiting to be worth solving.
  bool add(TableRow& row);
  /// Solves the rows that were added, which must not have moved.
  void solve();

 private:
  struct Job {
    KindSolver* solver;
    std::vector<TableRow*> rows = {};
    std::size_t points = 0;
  };

  KindSolver& solver_for(const Record& record);
  void forget_kinds_if_many();
  std::string even_out(Record& record) const;
  void read(TableRow& row) const;
  TileSolver& tile_solver(const KindSolver& kind, int thread);
  static void run(const Job& job, TileSolver& solver);

  std::span<const TableColumn> columns_;
  const RowKinds& kinds_;
  const CellReader& cells_;
  const Survey& survey_;
  Compute compute_;
  char delimiter_;
  std::string signature_;
  std::map<std::string, KindSolver> solvers_;
  /// For each thread, its last kind and its buffers for that.
  std::vector<std::pair<const KindSolver*, std::unique_ptr<TileSolver>>> tiles_;
  std::vector<Job> jobs_;
  std::size_t waiting_rows_ = 0;
  std::size_t full_jobs_ = 0;
  std::size_t threads_ = 1;
};

}  // namespace bucklemap::detail
