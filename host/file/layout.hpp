#pragma once

#include <functional>
#include <map>

#include "host/file/hdf5.hpp"
#include "host/file/storage.hpp"
#include "host/grid/tile.hpp"

namespace bucklemap::detail {

inline constexpr std::int64_t format_version = 1;

struct Dimension {
  std::string name;
  std::string meaning;
  std::uint64_t size = 0;
  /// Empty for a dimension that only counts.
  std::vector<double> values = {};
  bool whole = false;
  bool logarithmic = false;
  /// In place of `values`.
  std::vector<std::string> names = {};
  std::string unit = {};
};

struct Dataset {
  std::string name;
  std::string meaning;
  Storage storage = Storage::float64;
  /// The meanings of its values, if they stand for words.
  std::vector<std::string> words = {};
  std::string unit = {};
};

/// All of a result file but its data.
struct Layout {
  std::vector<Dimension> dimensions;
  /// `status` is the last.
  std::vector<Dataset> datasets;
  std::map<std::string, h5::Attribute> attributes;
  /// Points to a checksum.
  std::uint64_t block_points = 1;

  std::uint64_t points() const;
  std::uint64_t blocks() const { return (points() + block_points - 1) / block_points; }
  std::uint64_t bytes() const;
  Tile block(std::uint64_t index) const {
    return {index * block_points, std::min(block_points, points() - index * block_points)};
  }
  /// Whether a tile of one can be written to the other.
  bool same_storage(const Layout& other) const;

  /// Empty or 0 if there is no such attribute.
  std::string text(const std::string& name) const;
  std::int64_t whole(const std::string& name) const;
};

inline constexpr std::string_view override_prefix = "override_";
inline constexpr const char* checksums_path = "integrity/checksums";

hid_t hdf5_type(Storage storage);
hid_t checksum_type();

enum class Packing : std::uint8_t {
  /// Each dataset is one run of bytes, given its place at once and left unwritten.
  contiguous,
  compressed,
};

/// Creates the dataset of this name, type and shape.
using DatasetMaker = std::function<h5::Id(const std::string&, hid_t, const std::vector<hsize_t>&)>;

/// `make` creates each output, and the checksums.
void write_layout(hid_t file, const Layout& layout, const DatasetMaker& make);
void write_layout(hid_t file, const Layout& layout, Packing packing);

/// Throws `h5::Error` for a file that is not ours.
Layout read_layout(hid_t file);

}  // namespace bucklemap::detail
