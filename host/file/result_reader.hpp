#pragma once

#include "host/file/packed_tile.hpp"

namespace bucklemap::detail {

/// Any failure is an `InputError` of one line that names the file.
class ResultReader {
 public:
  explicit ResultReader(std::filesystem::path path);

  const Layout& layout() const { return layout_; }
  const std::filesystem::path& path() const { return path_; }

  /// Fills the data and the recorded checksums of `packed.tile()`.
  void read(PackedTile& packed) const;

  /// Counted from the checksums, without reading the data.
  std::uint64_t points_done() const;

  /// How often each value of a flag occurs.
  std::vector<std::uint64_t> count_flags(std::size_t dataset) const;

 private:
  [[noreturn]] void refuse_file(std::string_view cause) const;
  void read_run(hid_t dataset, hid_t type, const Tile& run, void* target) const;

  std::filesystem::path path_;
  h5::Id file_;
  Layout layout_;
  std::vector<h5::Id> datasets_;
  h5::Id checksums_;
};

/// Calls `visit(tile)` for consecutive tiles of `size` that cover `total`.
template <class Visit>
void for_each_tile(std::uint64_t total, std::uint64_t size, Visit visit) {
  for (std::uint64_t first = 0; first < total; first += size) {
    visit(Tile{first, std::min(size, total - first)});
  }
}

}  // namespace bucklemap::detail
