#include "host/table/files/record.hpp"

#include <algorithm>

#include "host/text/decoder.hpp"

namespace bucklemap::detail {

std::string_view Record::text(std::size_t cell) const {
  return cell < cells.size() ? trimmed(cells[cell]) : "";
}

bool Record::is_blank() const {
  return std::ranges::all_of(cells, [](const std::string& cell) { return trimmed(cell).empty(); });
}

}  // namespace bucklemap::detail
