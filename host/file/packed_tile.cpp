#include "host/file/packed_tile.hpp"

#ifdef BUCKLEMAP_XXHASH_DISPATCH
#include <xxh_x86dispatch.h>
#else
#define XXH_INLINE_ALL
#include <xxhash.h>
#endif

#include <algorithm>
#include <limits>

#include <bucklemap/outcome.hpp>

namespace bucklemap::detail {

void PackedTile::resize(const Tile& tile) {
  tile_ = tile;
  blocks_ = (tile.count + layout_.block_points - 1) / layout_.block_points;
  first_words_.clear();
  std::size_t words = blocks_;
  for (const Dataset& dataset : layout_.datasets) {
    first_words_.push_back(words);
    words += (tile.count * size_of(dataset.storage) + 7) / 8;
  }
  words_ = lend_ ? lend_(words) : std::span<std::uint64_t>();
  if (!words_.empty()) return;
  owned_.resize(words);
  words_ = owned_;
}

std::span<std::byte> PackedTile::dataset(std::size_t index) {
  return std::as_writable_bytes(std::span(words_).subspan(first_words_[index]))
      .first(tile_.count * size_of(layout_.datasets[index].storage));
}

std::span<const std::byte> PackedTile::dataset(std::size_t index) const {
  return std::as_bytes(std::span(words_).subspan(first_words_[index]))
      .first(tile_.count * size_of(layout_.datasets[index].storage));
}

std::uint64_t PackedTile::compute_checksum(std::size_t block) const {
  const std::size_t first = block * layout_.block_points;
  const std::size_t count = std::min<std::size_t>(layout_.block_points, tile_.count - first);
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < layout_.datasets.size(); ++i) {
    const std::size_t size = size_of(layout_.datasets[i].storage);
    sum = XXH3_64bits_withSeed(dataset(i).data() + first * size, count * size, sum);
  }
#ifdef BUCKLEMAP_XXHASH_DISPATCH
  // That library can leave the wide registers in use, and scalar code then runs at under half
  // speed.
  if (__builtin_cpu_supports("avx")) asm volatile("vzeroupper");
#endif
  return sum | 1U;
}

void PackedTile::seal() {
  for (std::size_t block = 0; block < blocks_; ++block) words_[block] = compute_checksum(block);
}

void PackedTile::copy_block(const PackedTile& source, std::size_t block, const Tile& place) {
  resize(place);
  checksums().front() = source.checksums()[block];
  for (std::size_t i = 0; i < layout_.datasets.size(); ++i) {
    const std::size_t first = block * layout_.block_points * size_of(layout_.datasets[i].storage);
    std::ranges::copy(source.dataset(i).subspan(first, dataset(i).size()), dataset(i).begin());
  }
}

void PackedTile::blank() {
  std::ranges::fill(words_, 0);
  const std::vector missing(tile_.count, std::numeric_limits<double>::quiet_NaN());
  for (std::size_t i = 0; i < layout_.datasets.size(); ++i) {
    const Storage storage = layout_.datasets[i].storage;
    if (storage == Storage::float64 || storage == Storage::float32) {
      store(missing, storage, dataset(i).data());
    }
  }
  std::ranges::fill(dataset(layout_.datasets.size() - 1), static_cast<std::byte>(Status::pending));
}

}  // namespace bucklemap::detail
