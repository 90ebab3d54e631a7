#include "host/file/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <sstream>

namespace bucklemap::detail {
namespace {

using h5::check;
using h5::Id;

constexpr std::array storages{Storage::float64, Storage::float32, Storage::int32, Storage::uint8};

template <class Item>
std::string names_of(const std::vector<Item>& items) {
  std::string names;
  for (const Item& item : items) names += (names.empty() ? "" : " ") + item.name;
  return names;
}

std::vector<std::string> split_words(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

/// Whole rows of the fastest axes, up to about a megabyte.
std::vector<hsize_t> chunk_shape(std::vector<hsize_t> shape) {
  hsize_t room = hsize_t{1} << 17U;
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    shape[axis] = std::min(shape[axis], room);
    room /= shape[axis];
  }
  return shape;
}

Id create_dataset(hid_t file, const std::string& name, hid_t type,
                  const std::vector<hsize_t>& shape, Packing packing) {
  const Id options(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(options, false));
  if (packing == Packing::compressed && !shape.empty()) {
    check(H5Pset_chunk(options, static_cast<int>(shape.size()), chunk_shape(shape).data()));
    check(H5Pset_shuffle(options));
    check(H5Pset_deflate(options, 1));
  } else {
    check(H5Pset_alloc_time(options, H5D_ALLOC_TIME_EARLY));
    check(H5Pset_fill_time(options, H5D_FILL_TIME_NEVER));
  }
  return Id(H5Dcreate2(file, name.c_str(), type, h5::make_space(shape), H5P_DEFAULT, options,
                       H5P_DEFAULT));
}

Id write_coordinates(hid_t parent, const Dimension& dimension) {
  Id dataset =
      create_dataset(parent, dimension.name, dimension.whole ? H5T_NATIVE_INT32 : H5T_NATIVE_DOUBLE,
                     {dimension.size}, Packing::contiguous);
  h5::write_run(dataset, H5T_NATIVE_DOUBLE, 0, dimension.size, dimension.values.data());
  return dataset;
}

Id create_scale(hid_t parent, const Dimension& dimension) {
  if (dimension.values.empty() && dimension.names.empty()) {
    // netCDF's mark for a dimension without coordinates. The dataset takes no space.
    Id scale(H5Dcreate2(parent, dimension.name.c_str(), H5T_NATIVE_FLOAT,
                        h5::make_space({dimension.size}), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    const std::string mark =
        fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", dimension.size);
    check(H5DSset_scale(scale, mark.c_str()));
    return scale;
  }
  Id scale = dimension.names.empty() ? write_coordinates(parent, dimension)
                                     : h5::write_texts(parent, dimension.name, dimension.names);
  check(H5DSset_scale(scale, dimension.name.c_str()));
  h5::write_attribute(scale, "long_name", dimension.meaning);
  if (!dimension.unit.empty()) h5::write_attribute(scale, "units", dimension.unit);
  if (dimension.logarithmic) h5::write_attribute(scale, "spacing", "log");
  return scale;
}

void describe(hid_t dataset, const Dataset& description) {
  h5::write_attribute(dataset, "long_name", description.meaning);
  if (!description.unit.empty()) h5::write_attribute(dataset, "units", description.unit);
  if (description.words.empty()) return;
  h5::write_counting_attribute(dataset, "flag_values", hdf5_type(description.storage),
                               description.words.size());
  h5::write_attribute(dataset, "flag_meanings",
                      fmt::format("{}", fmt::join(description.words, " ")));
}

Dimension read_dimension(hid_t file, const std::string& name) {
  const Id scale = h5::open_dataset(file, name);
  const std::vector<hsize_t> shape = h5::shape_of(scale);
  if (shape.size() != 1 || shape[0] == 0) throw h5::Error("the axis " + name + " is misshapen");
  Dimension dimension{name, h5::read_text(scale, "long_name"), shape[0]};
  if (H5Dget_storage_size(scale) < dimension.size) return dimension;
  if (H5Tget_class(Id(H5Dget_type(scale))) == H5T_STRING) {
    dimension.names = h5::read_texts(scale);
    return dimension;
  }
  dimension.values.resize(dimension.size);
  h5::read_run(scale, H5T_NATIVE_DOUBLE, 0, dimension.size, dimension.values.data());
  dimension.whole = H5Tget_class(Id(H5Dget_type(scale))) == H5T_INTEGER;
  dimension.unit = h5::read_text(scale, "units");
  dimension.logarithmic = h5::read_text(scale, "spacing") == "log";
  return dimension;
}

Dataset read_dataset(hid_t file, const std::string& name, const std::vector<hsize_t>& shape) {
  const Id dataset = h5::open_dataset(file, name);
  const Id type(H5Dget_type(dataset));
  const auto* const storage = std::ranges::find_if(
      storages, [&type](Storage kind) { return H5Tequal(type, hdf5_type(kind)) > 0; });
  if (storage == storages.end() || h5::shape_of(dataset) != shape) {
    throw h5::Error("the dataset " + name + " does not fit its axes");
  }
  return {name, h5::read_text(dataset, "long_name"), *storage,
          split_words(h5::read_text(dataset, "flag_meanings")), h5::read_text(dataset, "units")};
}

}  // namespace

std::uint64_t Layout::points() const {
  std::uint64_t product = 1;
  for (const Dimension& dimension : dimensions) product *= dimension.size;
  return product;
}

std::uint64_t Layout::bytes() const {
  constexpr std::uint64_t bytes_of_a_name = 48;
  std::uint64_t total = blocks() * sizeof(std::uint64_t) + text("config").size();
  for (const Dimension& dimension : dimensions)
    total += dimension.values.size() * sizeof(double) + dimension.names.size() * bytes_of_a_name;
  for (const Dataset& dataset : datasets) total += points() * size_of(dataset.storage);
  constexpr std::uint64_t headers = 20'000;
  return total + headers;
}

bool Layout::same_storage(const Layout& other) const {
  return block_points == other.block_points &&
         std::ranges::equal(datasets, other.datasets, [](const Dataset& a, const Dataset& b) {
           return a.name == b.name && a.storage == b.storage;
         });
}

std::string Layout::text(const std::string& name) const {
  const auto found = attributes.find(name);
  const auto* value = found == attributes.end() ? nullptr : get_if<std::string>(&found->second);
  return value != nullptr ? *value : "";
}

std::int64_t Layout::whole(const std::string& name) const {
  const auto found = attributes.find(name);
  const auto* value = found == attributes.end() ? nullptr : get_if<std::int64_t>(&found->second);
  return value != nullptr ? *value : 0;
}

hid_t checksum_type() {
  const h5::Turn turn;
  return H5T_NATIVE_UINT64;
}

hid_t hdf5_type(Storage storage) {
  const h5::Turn turn;
  const std::array types{H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT32, H5T_NATIVE_UINT8};
  return types.at(static_cast<std::size_t>(storage));
}

void write_layout(hid_t file, const Layout& layout, Packing packing) {
  write_layout(file, layout,
               [&](const std::string& name, hid_t type, const std::vector<hsize_t>& shape) {
                 return create_dataset(file, name, type, shape,
                                       name == checksums_path ? Packing::contiguous : packing);
               });
}

void write_layout(hid_t file, const Layout& layout, const DatasetMaker& make) {
  const h5::Turn turn;
  for (const auto& [name, value] : layout.attributes) h5::write_attribute(file, name, value);
  h5::write_attribute(file, "format_version", format_version);
  h5::write_attribute(file, "axes", names_of(layout.dimensions));
  h5::write_attribute(file, "outputs", names_of(layout.datasets));

  std::vector<Id> scales;
  std::vector<hsize_t> shape;
  for (const Dimension& dimension : layout.dimensions) {
    scales.push_back(create_scale(file, dimension));
    shape.push_back(dimension.size);
  }
  for (const Dataset& description : layout.datasets) {
    const Id dataset = make(description.name, hdf5_type(description.storage), shape);
    for (unsigned axis = 0; axis < scales.size(); ++axis) {
      check(H5DSattach_scale(dataset, scales[axis], axis));
    }
    describe(dataset, description);
  }

  const Id group(
      H5Gcreate2(file, "integrity", H5P_DEFAULT, h5::in_order(H5P_GROUP_CREATE), H5P_DEFAULT));
  const Id checksums = make(checksums_path, H5T_NATIVE_UINT64, {layout.blocks()});
  check(H5DSattach_scale(checksums, create_scale(group, {"block", "", layout.blocks()}), 0));
  h5::write_attribute(checksums, "block_points", static_cast<std::int64_t>(layout.block_points));
}

Layout read_layout(hid_t file) {
  const h5::Turn turn;
  Layout layout;
  for (const std::string& name : h5::attribute_names(file)) {
    layout.attributes[name] = h5::read_attribute(file, name);
  }
  if (layout.whole("format_version") < 1 || layout.text("outputs").empty()) {
    throw h5::Error("it is HDF5, but Bucklemap did not write it");
  }
  if (layout.whole("format_version") > format_version) {
    throw h5::Error(fmt::format("it has format {}, which needs a newer Bucklemap",
                                layout.whole("format_version")));
  }
  std::vector<hsize_t> shape;
  for (const std::string& name : split_words(layout.text("axes"))) {
    layout.dimensions.push_back(read_dimension(file, name));
    shape.push_back(layout.dimensions.back().size);
  }
  for (const std::string& name : split_words(layout.text("outputs"))) {
    layout.datasets.push_back(read_dataset(file, name, shape));
  }
  const Id checksums = h5::open_dataset(file, checksums_path);
  const h5::Attribute block = h5::read_attribute(checksums, "block_points");
  layout.block_points = std::holds_alternative<std::int64_t>(block) ? get<std::int64_t>(block) : 0;
  if (layout.block_points == 0 || layout.block_points > std::uint64_t{1} << 24U ||
      h5::shape_of(checksums) != std::vector<hsize_t>{layout.blocks()} || layout.datasets.empty() ||
      layout.datasets.back().name != "status") {
    throw h5::Error("its checksums do not fit its data");
  }
  return layout;
}

}  // namespace bucklemap::detail
