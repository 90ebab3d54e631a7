#pragma once

#include <functional>

#include "host/file/layout.hpp"

namespace bucklemap::detail {

/// A tile as the file holds it: a run of bytes for each dataset, and a checksum for each block.
/// Tiles start on a block.
class PackedTile {
 public:
  /// Lends so many words for one tile, or else none.
  using Lender = std::function<std::span<std::uint64_t>(std::size_t words)>;

  explicit PackedTile(const Layout& layout, Lender lend = {})
      : layout_(layout), lend_(std::move(lend)) {}
  PackedTile(const PackedTile&) = delete;
  PackedTile& operator=(const PackedTile&) = delete;

  void resize(const Tile& tile);
  const Tile& tile() const { return tile_; }
  std::uint64_t first_block() const { return tile_.first / layout_.block_points; }

  std::span<std::byte> dataset(std::size_t index);
  std::span<const std::byte> dataset(std::size_t index) const;

  /// As recorded; 0 marks a block that is not done.
  std::span<std::uint64_t> checksums() { return {words_.data(), blocks_}; }
  std::span<const std::uint64_t> checksums() const { return {words_.data(), blocks_}; }

  /// Computes the checksum of the data that is there now. Never 0.
  std::uint64_t compute_checksum(std::size_t block) const;
  void seal();

  /// Takes one block of `source`, which may have another place in another file.
  void copy_block(const PackedTile& source, std::size_t block, const Tile& place);

  /// NaN, 0 and the status `pending`, with no checksums.
  void blank();

  /// All of it, to send elsewhere.
  std::span<std::uint64_t> words() { return words_; }

 private:
  const Layout& layout_;
  Tile tile_{};
  std::size_t blocks_ = 0;
  std::vector<std::size_t> first_words_;
  Lender lend_;
  std::vector<std::uint64_t> owned_;
  std::span<std::uint64_t> words_;
};

}  // namespace bucklemap::detail
