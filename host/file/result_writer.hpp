#pragma once

#include <functional>

#include "host/file/output_file.hpp"
#include "host/file/packed_tile.hpp"

namespace bucklemap::detail {

/// Writes tiles straight into their places in a result file. HDF5 lays the file out once and is
/// then closed, so its own structures are never being changed when a sweep is killed, and any
/// number of threads can write at once.
class ResultWriter {
 public:
  /// A new file with every point pending. `tick` is called meanwhile, and may return false to stop.
  ResultWriter(const std::filesystem::path& path, const Layout& layout, bool replace,
               const std::function<bool()>& tick);

  /// Safe from several threads at once.
  void write(const PackedTile& packed) const;

  /// Once the data is on the disk, marks the file complete.
  void finish() const;

 private:
  void find_offsets(hid_t file);
  void blank_all(const LockedFile& file, const std::function<bool()>& tick) const;

  std::filesystem::path path_;
  const Layout& layout_;
  LockedFile file_;
  std::vector<std::uint64_t> offsets_;
  std::uint64_t checksums_offset_ = 0;
};

}  // namespace bucklemap::detail
