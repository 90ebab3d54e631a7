#include "host/table/rows/point_table.hpp"

#include "host/config/keys.hpp"
#include "host/study/point_config.hpp"
#include "host/table/files/csv_reader.hpp"
#include "host/table/files/csv_writer.hpp"
#include "host/table/rows/row_solver.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

class PointTable {
 public:
  PointTable(TableReader& reader, const ColumnNames& names, const Config& config,
             const TableOptions& options, char delimiter)
      : options_(options),
        reader_(reader),
        names_(names),
        columns_(read_columns(reader, names, config)),
        kinds_(config, columns_, reader.place(reader.header().line)),
        cells_(reader, columns_, options.decimal),
        survey_(Survey::of(reader, columns_, kinds_, cells_, options, [this] { tick(); })),
        solver_(columns_, kinds_, cells_, survey_, options.compute, delimiter) {}

  TableSummary run() {
    report_what_is_passed();
    if (options_.out != nullptr) write_header(*options_.out);
    // Each keeps its place and its buffers.
    std::deque<TableRow> rows;
    for (bool has_more = true; has_more;) {
      std::size_t count = 0;
      for (bool is_due = false; !is_due; ++count) {
        if (count == rows.size()) rows.emplace_back();
        has_more = reader_.next(rows[count].record);
        if (!has_more) break;
        is_due = solver_.add(rows[count]);
      }
      solver_.solve();
      for (std::size_t i = 0; i < count; ++i) finish(rows[i]);
      if (options_.out != nullptr) options_.out->flush();
      tick();
    }
    if (excluded_rows_ > 0) {
      options_.report(fmt::format("{}: {} of {} rows {} excluded by require.", options_.origin,
                                  with_commas(excluded_rows_), with_commas(summary_.rows),
                                  excluded_rows_ == 1 ? "is" : "are"));
    }
    summary_.title = reader_.header().title;
    return summary_;
  }

 private:
  void tick() const {
    const auto& on_progress = options_.compute.on_progress;
    if (on_progress && !on_progress({summary_.rows, 0})) throw Interrupted("stopped.");
  }

  void write_header(CellWriter& out) const {
    const std::vector<std::string>& outputs = survey_.output_headings;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const TableColumn& column = columns_[i];
      const bool is_respelt = survey_.is_read[i] && column.is_parameter() && column.unit.empty() &&
                              !column.is_symbol && !column.is_assigned;
      std::string name = is_respelt ? column.key : column.heading;
      if (std::ranges::count(outputs, name) > 0) {
        do name.insert(0, "input_");
        while (std::ranges::count(columns_, name, &TableColumn::heading) > 0);
      }
      out.add_cell(name, CellForm::text);
    }
    for (const std::string& heading : outputs) out.add_cell(heading, CellForm::text);
    out.end_row();
  }

  void finish(const TableRow& row) {
    if (row.results.empty()) refuse_second_header(row.record);
    ++summary_.rows;
    if (row.status == Status::bad_input) ++summary_.bad_rows;
    if (row.status == Status::outside_rules) ++summary_.rows_outside_rules;
    const std::string remark = remark_on(row);
    // A table may exclude most of its rows, and by design.
    if (row.status == Status::excluded) ++excluded_rows_;
    if (!remark.empty() && row.status != Status::excluded)
      options_.report(reader_.place(row.record.line) + ": " + remark);
    if (options_.out != nullptr) write_row(*options_.out, row);
    if (options_.on_member)
      options_.on_member({mark_of(row.record), keys_of(row), remark, passed_cells(row)});
  }

  /// The rows below it would be read by the first one's keys and units.
  void refuse_second_header(const Record& row) const {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].kind != Key::Kind::number || !reader_.header().is_begun_again(row, i, names_))
        continue;
      refuse(reader_.place(row.line),
             "{} looks like part of a second header. Keep one table to a file or a sheet, with its "
             "units right under its header.",
             in_quotes(row.text(i)));
    }
  }

  void report_what_is_passed() {
    for (const std::size_t i : survey_.passed) summary_.passed.push_back(shown_column(columns_, i));
    const std::string place = reader_.place(reader_.header().line);
    if (!survey_.units_notice.empty()) options_.report(place + ": " + survey_.units_notice);
    if (!summary_.passed.empty())
      options_.report(
          fmt::format("{}: passing through {}.", place, listed(summary_.passed, "and")));
  }

  /// Each as `"Level" is "2"`.
  std::vector<std::string> passed_cells(const TableRow& row) const {
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < columns_.size() && row.solver->kind.study; ++i) {
      const std::string_view cell = row.record.text(i);
      if (!cell.empty() && (columns_[i].key.empty() || !row.solver->kind.reads(columns_[i])))
        cells.push_back(shown_column(columns_, i) + " is " + in_quotes(cell));
    }
    return cells;
  }

  /// Empty if it has none.
  static std::string section_of(const TableRow& row) {
    const Study& study = *row.solver->kind.study;
    const std::optional<std::size_t> named = study.find(key::designation.name);
    return named ? study.parameters[*named].word(row.point[*named]) : "";
  }

  static std::string remark_on(const TableRow& row) {
    if (row.status == Status::excluded) return "it is excluded by require.";
    if (row.candidates.empty() || !(row.utilisation > 1)) return row.problem;
    return fmt::format("none of the {} sections passes. The nearest is {}, at {:.3f}.",
                       row.candidates.size(), section_of(row), row.utilisation);
  }

  void write_row(CellWriter& out, const TableRow& row) const {
    const Record& record = row.record;
    for (std::size_t i = 0; i < record.cells.size(); ++i)
      out.add_cell(record.cells[i], record.form(i));
    for (std::size_t i = 0; i < survey_.outputs.size(); ++i) {
      const Output& output = survey_.outputs[i];
      if (i + 1 == survey_.outputs.size()) {
        out.add_word(name(row.status));
      } else if (i == 0 && output.name == chosen_output) {
        out.add_word(row.status == Status::ok && !(row.utilisation > 1) ? section_of(row) : "");
      } else if (row.results.empty()) {
        add_output(out, output, output.type == Output::Type::real ? not_a_number : 0);
      } else if (const Output* own = row.solver->outputs[i]) {
        add_output(out, *own, row.results[i]);
      } else {
        out.add_word("");
      }
    }
    out.end_row();
  }

  std::string mark_of(const Record& record) const {
    for (const char* word : {"mark", "tag", "id", "label", "member", "name"}) {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        const std::vector<std::string> words = words_between(lower_case(columns_[i].name), " _-.#");
        if (columns_[i].key.empty() && std::ranges::count(words, word) > 0 &&
            !record.text(i).empty())
          return std::string(record.text(i));
      }
    }
    if (columns_[0].key.empty() && !record.text(0).empty()) return std::string(record.text(0));
    return fmt::format("Line {}", record.line);
  }

  /// With its numbers in the system's units, and saying so.
  static std::vector<Config::Override> keys_of(const TableRow& row) {
    if (row.status != Status::ok) return {};
    const RowKind& kind = row.solver->kind;
    std::vector<Config::Override> keys = kind.words;
    keys.push_back({std::string(key::method.name), kind.study->method, ""});
    std::ranges::copy(overrides_at(*kind.study, row.point), std::back_inserter(keys));
    return keys;
  }

  const TableOptions& options_;
  TableSummary summary_;
  TableReader& reader_;
  const ColumnNames& names_;
  std::vector<TableColumn> columns_;
  RowKinds kinds_;
  CellReader cells_;
  Survey survey_;
  RowSolver solver_;
  std::uint64_t excluded_rows_ = 0;
};

}  // namespace

TableSummary solve_table(std::istream& input, const Config& config, const TableOptions& options) {
  const ColumnNames names(options.assigned_columns, config);
  LineReader lines(input, options.origin, options.encoding);
  CsvReader rows(lines, std::bind_front(&ColumnNames::knows, &names));
  TableReader reader(rows, names, options.origin,
                     lines.guessed_line() > 0 ? " If it has Greek letters, give --encoding." : "");
  TableSummary summary = PointTable(reader, names, config, options, rows.delimiter()).run();
  if (lines.guessed_line() > 0) {
    options.report(reader.place(lines.guessed_line()) +
                   ": this is not UTF-8, so it was read as Windows-1252. If its text looks wrong, "
                   "give --encoding.");
  }
  return summary;
}

TableSummary solve_table(RecordSource& rows, const Config& config, const TableOptions& options) {
  const ColumnNames names(options.assigned_columns, config);
  TableReader reader(rows, names, options.origin, "");
  return PointTable(reader, names, config, options, ',').run();
}

}  // namespace bucklemap::detail
