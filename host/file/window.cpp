#include "host/file/window.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "host/file/output_file.hpp"
#include "host/file/packed_tile.hpp"

namespace bucklemap::detail {
namespace {

constexpr const char* data_attribute = "data_file";
constexpr std::string_view data_suffix = ".part";

}  // namespace

std::filesystem::path new_data_file(const WriteClaim& result) {
  return fmt::format("{}.{:08x}{}", result.target().string(), std::random_device()(), data_suffix);
}

std::optional<std::filesystem::path> data_file_of(const WriteClaim& result, const Layout& stored) {
  const std::filesystem::path name = stored.text(data_attribute);
  if (name.extension() != data_suffix) return {};
  return result.target().parent_path() / name.filename();
}

void publish_window(std::shared_ptr<const WriteClaim> result, const Layout& layout,
                    const std::filesystem::path& data, std::uint64_t blocks) {
  const std::filesystem::path target = result->target();
  StagedFile staged(target, std::move(result), "window");
  PackedTile blank(layout);
  blank.resize({0, 1});
  blank.blank();
  const std::uint64_t points = std::min(blocks * layout.block_points, layout.points());
  const std::string source = data.filename().string();

  h5::Id file = h5::open_file(staged.path(), h5::Access::create);
  write_layout(file, layout,
               [&](const std::string& name, hid_t type, const std::vector<hsize_t>& shape) {
                 const h5::Id options(H5Pcreate(H5P_DATASET_CREATE));
                 const auto output = std::ranges::find(layout.datasets, name, &Dataset::name);
                 const bool is_output = output != layout.datasets.end();
                 if (is_output) {
                   h5::check(H5Pset_fill_value(
                       options, type, blank.dataset(output - layout.datasets.begin()).data()));
                 } else {
                   const std::uint64_t not_done = 0;
                   h5::check(H5Pset_fill_value(options, type, &not_done));
                 }
                 h5::map_start(options, shape, is_output ? points : blocks, source, name);
                 return h5::Id(H5Dcreate2(file, name.c_str(), type, h5::make_space(shape),
                                          H5P_DEFAULT, options, H5P_DEFAULT));
               });
  h5::write_attribute(file, data_attribute, source);
  file.close();
  staged.finish();
}

}  // namespace bucklemap::detail
