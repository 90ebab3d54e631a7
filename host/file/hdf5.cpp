#include "host/file/hdf5.hpp"

#include <algorithm>
#include <numeric>

namespace bucklemap::detail::h5 {
namespace {

Id text_type() {
  Id type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

void put_attribute(hid_t object, const char* name, hid_t type, hid_t space, const void* value) {
  // One that exists is changed in place, which a kill cannot leave half done.
  const Id attribute(check(H5Aexists(object, name)) > 0
                         ? H5Aopen(object, name, H5P_DEFAULT)
                         : H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
}

/// Cuts a run into boxes, and calls `transfer(memory space, file space, elements before it)`.
template <class Transfer>
void for_each_box(const std::vector<hsize_t>& shape, std::uint64_t first, std::uint64_t count,
                  Transfer transfer) {
  if (shape.empty()) return transfer(H5S_ALL, H5S_ALL, 0);
  const Id space = make_space(shape);
  for (std::uint64_t done = 0; done < count;) {
    std::vector<hsize_t> start(shape.size());
    std::vector<hsize_t> extent(shape.size(), 1);
    std::uint64_t rest = first + done;
    std::uint64_t size = 1;
    bool whole_so_far = true;
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      start[axis] = rest % shape[axis];
      rest /= shape[axis];
      if (!whole_so_far) continue;
      extent[axis] = std::min<hsize_t>(shape[axis] - start[axis], (count - done) / size);
      size *= extent[axis];
      whole_so_far = extent[axis] == shape[axis];
    }
    check(
        H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr));
    transfer(make_space(extent), space, done);
    done += size;
  }
}

std::recursive_mutex& library_mutex() {
  static std::recursive_mutex only;
  return only;
}

}  // namespace

Turn::Turn() : lock_(library_mutex()) {}

void fail() {
  std::string message = "HDF5 failed";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &message);
  std::erase(message, '\n');
  throw Error(message);
}

Id in_order(hid_t creation_class) {
  const Turn turn;
  Id creation(H5Pcreate(creation_class));
  check(H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_obj_track_times(creation, false));
  return creation;
}

Id open_file(const std::filesystem::path& path, Access access) {
  const Turn turn;
  // HDF5's clean-up at exit crashes on a file that it once failed to close.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Id options(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_file_locking(options, false, true));
  check(H5Pset_cache(options, 0, 521, std::size_t{4} << 20U, 1.0));
  // Large datasets start on a page, so that two threads seldom write the same one.
  check(H5Pset_alignment(options, hsize_t{1} << 20U, 4096));
  if (access == Access::create) {
    return Id(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, in_order(H5P_FILE_CREATE), options));
  }
  try {
    return Id(
        H5Fopen(path.c_str(), access == Access::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR, options));
  } catch (const Error& error) {
    // That variable overrides the setting above.
    if (std::string_view(error.what()).find("unable to lock") == std::string_view::npos) throw;
    throw std::runtime_error(
        path.string() +
        ": another process has this file open, and the variable HDF5_USE_FILE_LOCKING makes HDF5 "
        "lock it. Unset that variable, or close the file there.");
  }
}

Id open_dataset(hid_t file, const std::string& name) {
  const Turn turn;
  return Id(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
}

Id make_space(const std::vector<hsize_t>& shape) {
  const Turn turn;
  if (shape.empty()) return Id(H5Screate(H5S_SCALAR));
  return Id(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

std::vector<hsize_t> shape_of(hid_t dataset) {
  const Turn turn;
  const Id space(H5Dget_space(dataset));
  std::vector<hsize_t> shape(static_cast<std::size_t>(check(H5Sget_simple_extent_ndims(space))));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

void write_attribute(hid_t object, const std::string& name, const Attribute& value) {
  const Turn turn;
  const Id scalar = make_space({});
  if (const auto* text = std::get_if<std::string>(&value)) {
    const char* const characters = text->c_str();
    put_attribute(object, name.c_str(), text_type(), scalar, static_cast<const void*>(&characters));
  } else if (const auto* whole = std::get_if<std::int64_t>(&value)) {
    put_attribute(object, name.c_str(), H5T_NATIVE_INT64, scalar, whole);
  } else {
    put_attribute(object, name.c_str(), H5T_NATIVE_DOUBLE, scalar, &std::get<double>(value));
  }
}

void write_counting_attribute(hid_t object, const char* name, hid_t type, std::size_t count) {
  const Turn turn;
  std::vector<int> values(count);
  std::iota(values.begin(), values.end(), 0);
  const Id attribute(H5Acreate2(object, name, type, make_space({count}), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, H5T_NATIVE_INT, values.data()));
}

Attribute read_attribute(hid_t object, const std::string& name) {
  const Turn turn;
  const Id attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  const Id type(H5Aget_type(attribute));
  // Other programs may add attributes of kinds that we have no use for.
  if (H5Sget_simple_extent_npoints(Id(H5Aget_space(attribute))) != 1) return std::string();
  if (H5Tget_class(type) == H5T_INTEGER) {
    std::int64_t whole = 0;
    check(H5Aread(attribute, H5T_NATIVE_INT64, &whole));
    return whole;
  }
  if (H5Tget_class(type) == H5T_FLOAT) {
    double real = 0;
    check(H5Aread(attribute, H5T_NATIVE_DOUBLE, &real));
    return real;
  }
  if (H5Tis_variable_str(type) <= 0) return std::string();
  char* characters = nullptr;
  check(H5Aread(attribute, type, static_cast<void*>(&characters)));
  std::string text = characters != nullptr ? characters : "";
  H5free_memory(characters);
  return text;
}

std::string read_text(hid_t object, const std::string& name) {
  const Turn turn;
  if (check(H5Aexists(object, name.c_str())) == 0) return {};
  const Attribute value = read_attribute(object, name);
  return std::holds_alternative<std::string>(value) ? std::get<std::string>(value) : "";
}

std::vector<std::string> attribute_names(hid_t object) {
  const Turn turn;
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names));
  return names;
}

Id write_texts(hid_t parent, const std::string& name, const std::vector<std::string>& texts) {
  const Turn turn;
  const Id options(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(options, false));
  Id dataset(H5Dcreate2(parent, name.c_str(), text_type(), make_space({texts.size()}), H5P_DEFAULT,
                        options, H5P_DEFAULT));
  std::vector<const char*> pointers(texts.size());
  std::ranges::transform(texts, pointers.begin(), &std::string::c_str);
  write_run(dataset, text_type(), 0, texts.size(), static_cast<const void*>(pointers.data()));
  return dataset;
}

std::vector<std::string> read_texts(hid_t dataset) {
  const Turn turn;
  std::vector<char*> pointers(shape_of(dataset).at(0));
  read_run(dataset, text_type(), 0, pointers.size(), static_cast<void*>(pointers.data()));
  std::vector<std::string> texts;
  for (char* const characters : pointers) {
    texts.emplace_back(characters != nullptr ? characters : "");
    H5free_memory(characters);
  }
  return texts;
}

void map_start(hid_t options, const std::vector<hsize_t>& shape, std::uint64_t count,
               const std::string& source, const std::string& name) {
  const Turn turn;
  check(H5Pset_layout(options, H5D_VIRTUAL));
  // HDF5 takes the name for a pattern, in which a per cent sign must be doubled.
  std::string pattern;
  for (const char letter : source) pattern.append(letter == '%' ? 2 : 1, letter);
  for_each_box(shape, 0, count, [&](hid_t /*memory*/, hid_t box, std::uint64_t /*before*/) {
    check(H5Pset_virtual(options, box, pattern.c_str(), name.c_str(), box));
  });
}

void read_run(hid_t dataset, hid_t type, std::uint64_t first, std::uint64_t count, void* target) {
  const Turn turn;
  for_each_box(shape_of(dataset), first, count,
               [&](hid_t memory, hid_t file, std::uint64_t before) {
                 check(H5Dread(dataset, type, memory, file, H5P_DEFAULT,
                               static_cast<std::byte*>(target) + before * H5Tget_size(type)));
               });
}

void write_run(hid_t dataset, hid_t type, std::uint64_t first, std::uint64_t count,
               const void* source) {
  const Turn turn;
  for_each_box(
      shape_of(dataset), first, count, [&](hid_t memory, hid_t file, std::uint64_t before) {
        check(H5Dwrite(dataset, type, memory, file, H5P_DEFAULT,
                       static_cast<const std::byte*>(source) + before * H5Tget_size(type)));
      });
}

}  // namespace bucklemap::detail::h5
