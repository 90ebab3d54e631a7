#pragma once

#include <mutex>

#include "host/file/result_reader.hpp"
#include "host/file/result_writer.hpp"
#include "host/run/tiles/tile_exchange.hpp"

namespace bucklemap::detail {

/// A result file and the record of which of its blocks are done.
class ResumableFile final : public TileExchange {
 public:
  explicit ResumableFile(const SweepPlan& plan) : plan_(plan) {}

  /// Resumes an unfinished file of this plan, or else starts a new one.
  void open(const std::filesystem::path& path, const SweepOptions& options, const Tick& tick);

  Tile claim(std::uint64_t points) override;
  void deliver(PackedTile& packed, const Tally& tally) override;
  void count_variants(std::uint64_t variants) override { variants_solved_ += variants; }

  /// Starts the disk on what is done.
  void flush();
  /// Leaves it unfinished, once the workers have stopped.
  void pause();
  void finish(const Tick& tick) {
    if (writer_) writer_->finish(tick);
  }

  std::uint64_t points_done() const { return points_done_; }
  /// By this process, in a reduction.
  std::uint64_t variants_solved() const { return variants_solved_; }
  /// Once the workers have stopped.
  const Tally& tally() const { return tally_; }

 private:
  /// A window that has lost its data file holds nothing, and so may be replaced.
  enum class Found : std::uint8_t { this_sweep, empty_window, other_file };
  Found resume(const std::filesystem::path& path, bool skip_finished, const Tick& tick);
  std::uint64_t first_point_not_done();
  void refuse_other_sweep(const ResultReader& reader) const;
  void count_stored(const PackedTile& packed, std::size_t block);

  const SweepPlan& plan_;
  /// None for a file that was finished already.
  std::optional<ResultWriter> writer_;
  std::atomic<std::uint64_t> points_done_ = 0;
  std::atomic<std::uint64_t> variants_solved_ = 0;

  std::mutex mutex_;
  std::vector<bool> done_;
  std::uint64_t next_block_ = 0;
  std::uint64_t first_not_done_ = 0;
  Tally tally_;
};

}  // namespace bucklemap::detail
