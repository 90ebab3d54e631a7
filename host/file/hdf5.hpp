#pragma once

// The little of HDF5's C interface that result files need, with errors as exceptions.

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace bucklemap::detail::h5 {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Most builds of HDF5 are not safe from several threads at once, so whoever calls it holds one of
/// these. Each function below does, and they may nest.
class Turn {
 public:
  Turn();

 private:
  std::scoped_lock<std::recursive_mutex> lock_;
};

/// Throws the innermost message of HDF5's error stack.
[[noreturn]] void fail();

template <class Result>
Result check(Result result) {
  if (result < 0) fail();
  return result;
}

/// Owns an identifier of any kind.
class Id {
 public:
  Id() = default;
  explicit Id(hid_t id) : id_(check(id)) {}
  Id(Id&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Id& operator=(Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Id() {
    const Turn turn;
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// For a written file, whose closing can fail.
  void close() {
    const Turn turn;
    check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)));
  }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// Options for a new file or group that keeps the order of its links. netCDF adds to no other.
Id in_order(hid_t creation_class);

enum class Access : std::uint8_t { read, update, create };

/// Without HDF5's own lock, which would keep readers out of a running sweep.
Id open_file(const std::filesystem::path& path, Access access);

Id open_dataset(hid_t file, const std::string& name);

/// A scalar if `shape` is empty.
Id make_space(const std::vector<hsize_t>& shape);
std::vector<hsize_t> shape_of(hid_t dataset);

using Attribute = std::variant<std::int64_t, double, std::string>;

void write_attribute(hid_t object, const std::string& name, const Attribute& value);
/// The numbers from 0 up to `count`, stored as `type`.
void write_counting_attribute(hid_t object, const char* name, hid_t type, std::size_t count);
Attribute read_attribute(hid_t object, const std::string& name);
/// Empty if there is none.
std::string read_text(hid_t object, const std::string& name);
std::vector<std::string> attribute_names(hid_t object);

/// Writes the texts as a dataset with one dimension.
Id write_texts(hid_t parent, const std::string& name, const std::vector<std::string>& texts);
std::vector<std::string> read_texts(hid_t dataset);

/// Sets these creation options for a virtual dataset. Its first `count` elements, in row-major
/// order, are those of the dataset `name` in the file `source`, which has the same shape.
void map_start(hid_t options, const std::vector<hsize_t>& shape, std::uint64_t count,
               const std::string& source, const std::string& name);

/// Reads or writes `count` elements from number `first` on, in row-major order.
void read_run(hid_t dataset, hid_t type, std::uint64_t first, std::uint64_t count, void* target);
void write_run(hid_t dataset, hid_t type, std::uint64_t first, std::uint64_t count,
               const void* source);

}  // namespace bucklemap::detail::h5
