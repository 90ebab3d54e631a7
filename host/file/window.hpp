#pragma once

// Filling a large file with NaN would send it to the disk twice. So until it is finished, its data
// goes into a file beside it, unfilled. A small window has the result's name meanwhile. Its virtual
// datasets show the points that are done, and read as pending for all the rest.

#include <memory>
#include <optional>

#include "host/file/layout.hpp"
#include "host/file/write_claim.hpp"

namespace bucklemap::detail {

/// A smaller file's blanks are nearly always replaced while they are still in memory.
inline constexpr std::uint64_t least_bytes_for_a_window = 1'000'000'000;

/// Returns a path beside the result that no other window names.
std::filesystem::path new_data_file(const WriteClaim& result);

/// Returns the file that holds the result's data, if this stored layout is a window's.
std::optional<std::filesystem::path> data_file_of(const WriteClaim& result, const Layout& stored);

/// Replaces the result with a window that shows so many of the first blocks of `data`.
void publish_window(std::shared_ptr<const WriteClaim> result, const Layout& layout,
                    const std::filesystem::path& data, std::uint64_t blocks);

}  // namespace bucklemap::detail
