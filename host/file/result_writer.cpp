#include "host/file/result_writer.hpp"

#include <algorithm>

#include "host/config/messages.hpp"
#include "host/run/crew.hpp"

namespace bucklemap::detail {
namespace {

void refuse_unless_it_fits(const std::filesystem::path& staging, const std::string& shown,
                           std::uint64_t bytes) {
  const std::uintmax_t available = std::filesystem::space(staging).available;
  if (bytes <= available) return;
  refuse(shown, "the result needs {} and the disk has {} free. Free some, or sweep fewer points.",
         byte_size(static_cast<double>(bytes)), byte_size(static_cast<double>(available)));
}

}  // namespace

ResultWriter::ResultWriter(const std::filesystem::path& path, const Layout& layout, bool replace,
                           const std::function<bool()>& tick)
    : path_(path), layout_(layout) {
  StagedFile staged(path, replace);
  refuse_unless_it_fits(staged.path(), path.string(), layout.bytes());
  try {
    h5::Id file = h5::open_file(staged.path(), h5::Access::create);
    write_layout(file, layout, Packing::contiguous);
    find_offsets(file);
    file.close();
  } catch (const h5::Error& error) {
    throw std::runtime_error(fmt::format("{}: writing failed ({}). Check the disk and its space.",
                                         path.string(), error.what()));
  }
  staged.file().reserve(std::filesystem::file_size(staged.path()));
  // The layout must outlast a power cut; the data need not, since each block has a checksum.
  staged.file().sync();
  blank_all(staged.file(), tick);
  file_ = staged.publish();
}

void ResultWriter::find_offsets(hid_t file) {
  const auto offset_of = [file](const char* name) {
    const haddr_t offset = H5Dget_offset(h5::Id(H5Dopen2(file, name, H5P_DEFAULT)));
    if (offset == HADDR_UNDEF) throw h5::Error(std::string(name) + " has been repacked");
    return offset;
  };
  for (const Dataset& dataset : layout_.datasets)
    offsets_.push_back(offset_of(dataset.name.c_str()));
  checksums_offset_ = offset_of(checksums_path);
}

void ResultWriter::blank_all(const LockedFile& file, const std::function<bool()>& tick) const {
  const std::uint64_t points = layout_.points();
  PackedTile blank(layout_);
  blank.resize({0, std::min<std::uint64_t>(points, 1U << 15U)});
  blank.blank();
  std::atomic<std::size_t> next = 0;
  const auto blank_datasets = [&](int /*index*/, const std::atomic<bool>& stop) {
    for (std::size_t i = next++; i < offsets_.size(); i = next++) {
      const std::span<const std::byte> pattern = blank.dataset(i);
      // A new file reads as zeros already.
      if (std::ranges::count(pattern, std::byte{0}) == std::ssize(pattern)) continue;
      const std::uint64_t bytes = points * size_of(layout_.datasets[i].storage);
      for (std::uint64_t done = 0; done < bytes && !stop; done += pattern.size()) {
        file.write_at(offsets_[i] + done,
                      pattern.first(std::min<std::uint64_t>(pattern.size(), bytes - done)));
      }
    }
  };
  if (!run_crew(2, blank_datasets, tick)) {
    throw Interrupted("stopped before the first point; " + path_.string() + " is as it was.");
  }
}

void ResultWriter::write(const PackedTile& packed) const {
  // Values, then status, then checksums: whatever a kill leaves marked as done is done.
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    file_.write_at(offsets_[i] + packed.tile().first * size_of(layout_.datasets[i].storage),
                   packed.dataset(i));
  }
  file_.write_at(checksums_offset_ + packed.first_block() * sizeof(std::uint64_t),
                 std::as_bytes(packed.checksums()));
}

void ResultWriter::finish() const {
  file_.sync();
  h5::Id file = h5::open_file(path_, h5::Access::update);
  h5::write_attribute(file, "complete", std::int64_t{1});
  file.close();
  file_.sync();
}

}  // namespace bucklemap::detail
