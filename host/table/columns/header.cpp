#include "host/table/columns/header.hpp"

#include "host/catalogue/designation.hpp"
#include "host/config/given_units.hpp"
#include "host/model/plan/model.hpp"
#include "host/study/methods.hpp"
#include "host/table/files/csv_reader.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// The unit that a cell of a header holds alone, with or without brackets.
std::optional<std::string> lone_unit(std::string_view cell) {
  if (const auto [name, unit] = split_off_brackets(cell); name.empty() && !unit.empty())
    return unit;
  // These headings are a thickness, with or without a unit after a slash, two factors and a
  // modulus.
  const std::string_view start = trimmed(cell.substr(0, cell.find('/')));
  const bool is_name = start == "t" || start == "T" || cell == "K" || cell == "Cm" || cell == "G";
  const std::optional<Unit> unit = Unit::read(cell);
  if (!unit || (is_name && unit->kind != unit_kind::density)) return {};
  return std::string(cell);
}

bool has_data(const Record& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    const ReadNumber number = read_amount(cell).number;
    return number.value || number.ambiguous || Designation::has_form(cell);
  });
}

class HeaderRows {
 public:
  HeaderRows(const Record& main, const ColumnNames& names) : rows_{&main}, names_(names) {}

  bool add_below(const Record& row) {
    if (!goes_on_in(row)) return false;
    rows_.push_back(&row);
    return true;
  }

  /// Only if it changes what some column is, since it may be the last line of a title.
  bool add_above(const Record& row) {
    std::size_t next_line = row.line + 1;
    for (const std::string& cell : row.cells) next_line += std::ranges::count(cell, '\n');
    const auto filled = std::ranges::count_if(row.cells, std::not_fn(says_nothing));
    const bool is_title = filled == 1 && !row.text(0).empty() && !rows_[0]->text(0).empty() &&
                          !lone_unit(row.text(0)) &&
                          !Unit::read(split_off_brackets(row.text(0)).second);
    if (next_line < rows_[0]->line || is_title || has_data(row)) return false;
    std::vector<std::string> before = headings();
    rows_.insert(rows_.begin(), &row);
    const std::vector<std::string> after = headings();
    before.resize(after.size());
    for (std::size_t i = 0; i < after.size(); ++i) {
      const ColumnName was = names_.read(before[i]);
      const ColumnName is = names_.read(after[i]);
      if (is.key != was.key || (is.unit != was.unit && Unit::read(is.unit))) return true;
      if (was.name.empty() && !is.name.empty() && i < rows_[1]->cells.size()) return true;
    }
    rows_.erase(rows_.begin());
    return false;
  }

  std::vector<std::string> headings() const {
    if (rows_.size() == 1) return rows_[0]->cells;
    std::size_t count = 0;
    for (const Record* row : rows_) count = std::max(count, row->cells.size());
    std::vector<std::string> all;
    // A merged cell has its text in its first column alone.
    std::string_view group;
    for (std::size_t column = 0; column < count; ++column) {
      std::vector<std::string_view> parts;
      for (const Record* row : std::span(rows_).subspan(1)) {
        const std::string_view part = row->text(column);
        if (!says_nothing(part) && part != rows_[0]->text(column) &&
            std::ranges::count(parts, part) == 0)
          parts.push_back(part);
      }
      if (!rows_[0]->text(column).empty() || parts.empty()) group = rows_[0]->text(column);
      std::string heading(group);
      for (const std::string_view part : parts) heading = joined(heading, part);
      all.push_back(heading);
      if (parts.empty() || lone_unit(group)) group = {};
    }
    return all;
  }

 private:
  bool goes_on_in(const Record& row) const {
    if (has_data(row)) return false;
    const std::vector<std::string> above = headings();
    bool has_name_or_unit = false;
    bool has_mark = false;
    bool has_word = false;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string_view cell = row.text(i);
      const std::string heading = i < above.size() ? above[i] : "";
      if (says_nothing(cell) || cell == heading) continue;
      const std::string key = names_.read(heading).key;
      const bool is_under_number = names_.is_parameter(key) && key != "designation";
      if (is_under_number && lone_unit(cell)) return true;
      has_word = has_word ||
                 (!key.empty() && !is_under_number && !split_off_brackets(cell).first.empty() &&
                  !names_.is_parameter(names_.read(cell).key));
      if (lone_unit(cell) || names_.knows(cell) ||
          names_.knows(heading + " " + std::string(cell))) {
        has_name_or_unit = true;
      } else if (!unit_kind_of_key(key, known_keys()).has_dimension()) {
        has_mark = true;
      }
    }
    // With nothing but dashes, or words under dimensions, it is meant for units.
    return !has_word && (has_name_or_unit || !has_mark);
  }

  std::string joined(const std::string& upper, std::string_view lower) const {
    if (const auto unit = lone_unit(upper)) return fmt::format("{} ({})", lower, *unit);
    const ColumnName above = ColumnNames().read(upper);
    const std::string& group = above.name;
    if (const auto unit = lone_unit(lower)) return fmt::format("{} ({})", group, *unit);
    if (upper.empty()) return std::string(lower);
    const std::string both = group + " " + std::string(lower);
    const bool is_of_size = unit_kind_of_key(names_.read(group).key, known_keys()).has_dimension();
    if (is_of_size && !names_.knows(both) && !names_.knows(lower) && above.unit.empty())
      return fmt::format("{} ({})", group, lower);
    // "Lip" over "length" is not the member's length.
    const bool stands_alone = !names_.knows(both) && names_.knows(lower) && !is_of_size;
    std::string name = stands_alone ? std::string(lower) : both;
    const ColumnName column = names_.read(name);
    // A group may have a unit for each kind, as "Loads (kN, kN m)" does.
    for (const std::string& text : words_between(column.unit.empty() ? above.unit : "", ",;&")) {
      const std::optional<Unit> unit = Unit::read(text);
      if (unit && (column.key.empty() || unit->as(unit_kind_of_key(column.key, known_keys()))))
        return fmt::format("{} ({})", name, trimmed(text));
    }
    return name;
  }

  std::vector<const Record*> rows_;
  const ColumnNames& names_;
};

}  // namespace

bool Header::is_begun_again(const Record& row, std::size_t column, const ColumnNames& names) const {
  const std::string_view cell = row.text(column);
  // One letter is more likely a slip, or stands for "none".
  if (cell.size() < 2 || cell == trimmed(headings[column])) return false;
  const std::optional<std::string> unit = lone_unit(cell);
  return (unit && Unit::read(*unit)) || names.is_parameter(names.read(cell).key);
}

std::optional<Header> Header::take(std::deque<Record>& records, const ColumnNames& names) {
  constexpr std::size_t max_rows_below = 2;
  std::size_t main = 0;
  std::ptrdiff_t most = 0;
  for (std::size_t i = 0; i < std::min(records.size(), header_search_rows); ++i) {
    const std::ptrdiff_t known =
        std::ranges::count_if(records[i].cells, std::bind_front(&ColumnNames::knows, &names));
    if (known > most) main = i;
    most = std::max(most, known);
  }
  if (most == 0) return {};

  HeaderRows rows(records[main], names);
  std::size_t end = main + 1;
  while (end < std::min(records.size(), main + 1 + max_rows_below) && rows.add_below(records[end]))
    ++end;
  const std::size_t first = main > 0 && rows.add_above(records[main - 1]) ? main - 1 : main;
  Header header{rows.headings(), records[main].line, ""};
  for (std::size_t row = 0; row < first && header.title.empty(); ++row) {
    for (std::size_t i = 0; i < records[row].cells.size() && header.title.empty(); ++i)
      header.title = records[row].text(i).starts_with("sep=") ? "" : records[row].text(i);
  }
  records.erase(records.begin(), records.begin() + static_cast<std::ptrdiff_t>(end));

  // A delimiter at the end of every line is not a column.
  std::vector<std::string>& headings = header.headings;
  const auto has_last = [&headings](const Record& row) {
    return !row.text(headings.size() - 1).empty();
  };
  while (trimmed(headings.back()).empty() && std::ranges::none_of(records, has_last))
    headings.pop_back();
  return header;
}

}  // namespace bucklemap::detail
