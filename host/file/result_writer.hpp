#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>

#include "host/file/output_file.hpp"
#include "host/file/packed_tile.hpp"

namespace bucklemap::detail {

/// Called often during long work. Returns false to stop it.
using Tick = std::function<bool()>;

/// Writes tiles straight into their places in a result file. HDF5 lays the file out once and is
/// then closed, so its own structures are never being changed when a sweep is killed, and any
/// number of threads can write at once.
class ResultWriter {
 public:
  /// A new file, still under its hidden name.
  ResultWriter(const std::filesystem::path& path, const Layout& layout, bool replace,
               Packing packing);
  /// An unfinished file, which the caller has claimed. It has a `data_file` if it is a window.
  ResultWriter(const std::filesystem::path& path, const Layout& layout,
               std::shared_ptr<const WriteClaim> claim, Packing packing,
               std::optional<std::filesystem::path> data_file);

  /// Gives a new file its name, with every point pending.
  void publish_blank(const Tick& tick);

  /// Safe from several threads at once.
  void write(const PackedTile& packed) const;

  /// Starts the disk on the points before this one, so that a power cut loses few.
  void flush_before(std::uint64_t point);

  /// Makes sure that a reader sees the points before this one, as the work stops unfinished.
  void pause_at(std::uint64_t point);

  /// Once the data is on the disk, marks the file complete. `packing` takes effect here.
  void finish(const Tick& tick);

 private:
  const OpenFile& file() const { return staged_ ? staged_->file() : file_; }
  void find_offsets(hid_t file);
  /// Returns the file that tiles go into.
  std::filesystem::path written() const {
    return staged_ ? staged_->path() : data_file_.value_or(path_);
  }
  void fill_with_blanks(const Tick& tick);
  void show_before(std::uint64_t point) const;
  void drain_disk_cache();
  void compress(const Tick& tick);

  std::filesystem::path path_;
  const Layout& layout_;
  Packing packing_;
  /// Once the file has its name. Until then `staged_` holds it.
  std::shared_ptr<const WriteClaim> claim_;
  std::optional<StagedFile> staged_;
  /// This holds the data while a window has the result's name.
  std::optional<std::filesystem::path> data_file_;
  OpenFile file_;
  std::chrono::steady_clock::time_point last_shown_;
  std::vector<std::uint64_t> offsets_;
  std::uint64_t checksums_offset_ = 0;
  std::uint64_t flushed_ = 0;
  std::uint64_t drained_ = 0;
  std::future<void> draining_;
};

/// The most that a sweep needs at once: compressing makes a second copy.
inline std::uint64_t disk_needed(const Layout& layout, Packing packing) {
  return layout.bytes() * (packing == Packing::compressed ? 2 : 1);
}

}  // namespace bucklemap::detail
