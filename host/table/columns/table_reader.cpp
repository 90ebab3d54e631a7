#include "host/table/columns/table_reader.hpp"

#include "host/text/decoder.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

TableReader::TableReader(RecordSource& source, const ColumnNames& names, std::string origin,
                         std::string_view advice)
    : source_(&source), origin_(std::move(origin)) {
  constexpr std::size_t preview_rows = 1000;
  std::size_t bytes = 0;
  for (Record record;
       ahead_.size() < preview_rows && bytes < LineReader::max_line_bytes && source.next(record);) {
    for (const std::string& cell : record.cells) bytes += cell.size() + 1;
    ahead_.push_back(record);
  }
  std::optional<Header> found = Header::take(ahead_, names);
  if (!found) {
    refuse(origin_,
           "no header names a parameter. Start with a line such as alpha,eta,gamma, with commas, "
           "semicolons or tabs between the names, or name a column with --column.{}",
           advice);
  }
  header_ = std::move(*found);
  names.check_assigned(header_.headings);
}

std::string TableReader::place(std::size_t line) const {
  return fmt::format("{}:{}", origin_, line);
}

void TableReader::look_through_rest(const std::function<void(const Record&)>& visit) {
  for (Record record; source_->next(record);) {
    visit(record);
    (kept_ ? *kept_ : kept_.emplace()).add(record);
  }
  if (!kept_) return;
  kept_->rewind();
  source_ = &*kept_;
}

bool TableReader::next(Record& record) {
  if (ahead_.empty()) return source_->next(record);
  record = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

}  // namespace bucklemap::detail
