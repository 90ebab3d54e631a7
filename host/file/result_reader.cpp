#include "host/file/result_reader.hpp"

#include <unistd.h>

#include "host/config/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::uint64_t run_length = 1U << 20U;

}  // namespace

ResultReader::ResultReader(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code ignored;
  if (access(path_.c_str(), R_OK) != 0 || !std::filesystem::is_regular_file(path_, ignored)) {
    refuse(path_.string(), "there is no readable file of this name. Check the path.");
  }
  try {
    file_ = h5::open_file(path_, h5::Access::read);
    layout_ = read_layout(file_);
    for (const Dataset& dataset : layout_.datasets) {
      datasets_.emplace_back(H5Dopen2(file_, dataset.name.c_str(), H5P_DEFAULT));
    }
    checksums_ = h5::Id(H5Dopen2(file_, checksums_path, H5P_DEFAULT));
  } catch (const h5::Error& error) {
    const std::string_view cause = error.what();
    if (cause.starts_with("truncated")) refuse_file("it has been cut short");
    refuse_file(cause.find("signature") != std::string_view::npos ? "it is not HDF5" : cause);
  }
}

void ResultReader::refuse_file(std::string_view cause) const {
  refuse(path_.string(), "cannot read this as a result: {}. Give a whole file written by sweep.",
         cause);
}

void ResultReader::read_run(hid_t dataset, hid_t type, const Tile& run, void* target) const {
  try {
    h5::read_run(dataset, type, run.first, run.count, target);
  } catch (const h5::Error& error) {
    refuse_file(fmt::format("it is damaged ({})", error.what()));
  }
}

void ResultReader::read(PackedTile& packed) const {
  read_run(checksums_, H5T_NATIVE_UINT64, {packed.first_block(), packed.checksums().size()},
           packed.checksums().data());
  for (std::size_t i = 0; i < datasets_.size(); ++i) {
    read_run(datasets_[i], hdf5_type(layout_.datasets[i].storage), packed.tile(),
             packed.dataset(i).data());
  }
}

std::uint64_t ResultReader::points_done() const {
  std::uint64_t done = 0;
  std::vector<std::uint64_t> checksums;
  for_each_tile(layout_.blocks(), run_length, [&](const Tile& run) {
    checksums.resize(run.count);
    read_run(checksums_, H5T_NATIVE_UINT64, run, checksums.data());
    for (std::size_t i = 0; i < run.count; ++i) {
      const std::uint64_t after = layout_.points() - (run.first + i) * layout_.block_points;
      if (checksums[i] != 0) done += std::min(layout_.block_points, after);
    }
  });
  return done;
}

std::vector<std::uint64_t> ResultReader::count_flags(std::size_t dataset) const {
  std::vector<std::uint64_t> counts(256);
  std::vector<std::uint8_t> flags;
  for_each_tile(layout_.points(), run_length, [&](const Tile& run) {
    flags.resize(run.count);
    read_run(datasets_[dataset], H5T_NATIVE_UINT8, run, flags.data());
    for (const std::uint8_t flag : flags) ++counts[flag];
  });
  counts.resize(layout_.datasets[dataset].words.size());
  return counts;
}

}  // namespace bucklemap::detail
