#pragma once

#include "kernels/cuda/memory_parts.hpp"
#include "kernels/cuda/sharing.hpp"

namespace bucklemap::detail {

/// A sweep whose tables are on a device, where it lays out, solves and packs any of its rows. The
/// queue's memory holds the tables, then whatever the caller takes, and then a launch's rows.
class ResidentSweep {
 public:
  /// A parameter that `is_by_row`, and has no values, is the caller's to `place`. So is each
  /// column. `lasting` is a table of the caller's own.
  ResidentSweep(Queue& queue, const WholeSweep& sweep, std::span<const std::byte> lasting = {});

  /// At most so many bytes of each memory.
  static std::size_t table_bytes(const WholeSweep& sweep);
  /// A row takes so many bytes of the device's memory, in a launch with such teams.
  static std::size_t row_bytes(const WholeSweep& sweep, int team);
  /// Returns the bytes for the largest launch that so many rows would make.
  static std::size_t launch_bytes(const Device& device, const WholeSweep& sweep, std::size_t rows);
  /// What aligning wastes on a launch.
  static constexpr std::size_t launch_slack = 6 * MemoryParts::alignment + sharing_slack;

  /// Whether the tables, and what has been taken, leave room for a row.
  bool fits() const { return staging_.fit() && most_rows() > 0; }
  MemoryParts& memory() { return memory_; }
  MemoryParts& staging() { return staging_; }
  const std::byte* lasting() const { return lasting_; }

  void place_parameter(std::size_t parameter, const double* by_row);
  void place_column(std::size_t column, void* target);
  /// Once all are placed, and it `fits`.
  void upload();

  /// In one launch.
  std::size_t most_rows() const;
  /// Queues so many rows, of the tile that begins `offset` after the sweep's own.
  void solve(std::size_t offset, std::size_t count, const RowChoice& choice = {}) const;
  /// Does so for rows that share curves by these `sections`, if there are any.
  void solve(std::size_t offset, std::size_t count, const RowChoice& choice,
             const std::optional<RowSections>& sections) const;

 private:
  /// Returns the table as the device sees it. It lies alike in both memories.
  template <class Item>
  std::span<const Item> add(std::span<const Item> table);

  Queue& queue_;
  const WholeSweep& sweep_;
  MemoryParts staging_, memory_;
  /// These point to the device's memory.
  AnyAdapter adapter_;
  SweepTile tile_;
  const std::byte* lasting_ = nullptr;
  /// The first tables are the same for every tile of a sweep.
  std::size_t lasting_bytes_ = 0, table_bytes_ = 0;
  ParameterSource* staged_parameters_ = nullptr;
  StoredColumn* staged_columns_ = nullptr;
};

}  // namespace bucklemap::detail
