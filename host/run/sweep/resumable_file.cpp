#include "host/run/sweep/resumable_file.hpp"

#include "host/file/window.hpp"
#include "host/run/sweep/versions.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::string shard_name(const std::optional<Shard>& shard) {
  return shard ? fmt::format("{}/{}", shard->index, shard->count) : "not given";
}

}  // namespace

void ResumableFile::open(const std::filesystem::path& path, const SweepOptions& options,
                         const Tick& tick) {
  std::error_code ignored;
  const Found found = !options.force && std::filesystem::is_regular_file(path, ignored)
                          ? resume(path, options.skip_finished, tick)
                          : Found::other_file;
  if (found == Found::this_sweep) return;
  writer_.emplace(path, plan_.layout, options.force || found == Found::empty_window,
                  plan_.packing());
  done_.resize(plan_.layout.blocks());
  writer_->publish_blank(tick);
}

ResumableFile::Found ResumableFile::resume(const std::filesystem::path& path, bool skip_finished,
                                           const Tick& tick) {
  auto claim = std::make_shared<const WriteClaim>(path);
  std::optional<ResultReader> reader;
  try {
    reader.emplace(path);
  } catch (const InputError&) {
    return Found::other_file;  // so that it is refused like any other file in the way
  }
  const bool finished = reader->layout().whole("complete") == 1;
  if (finished && !skip_finished) return Found::other_file;
  if (!is_of_this_version(reader->layout())) {
    refuse(path.string(),
           "Bucklemap {} wrote this, and one file never mixes versions, so it is left as it is. "
           "Resume it with that version, choose another name, or start afresh with --force.",
           reader->layout().text("version"));
  }
  refuse_other_sweep(*reader);
  const std::optional<std::filesystem::path> data_file = data_file_of(*claim, reader->layout());
  if (data_file) {
    if (!std::filesystem::exists(*data_file)) return Found::empty_window;
    refuse_other_sweep(reader.emplace(*data_file));
  }

  // Each block is checked, since after a power cut its checksum may have outlived its data.
  done_.resize(plan_.layout.blocks());
  reader->scan([&](const PackedTile& packed, std::span<const ResultReader::Block> states) {
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (states[i] == ResultReader::Block::sound) count_stored(packed, i);
    }
    if (!tick()) throw Interrupted("stopped; " + path.string() + " is as it was.");
  });
  if (finished && points_done_ < plan_.layout.points()) {
    refuse(path.string(), "it is finished, but its data is damaged. Sweep it again with --force.");
  }
  if (finished) return Found::this_sweep;
  reader.reset();
  writer_.emplace(path, plan_.layout, std::move(claim), plan_.packing(), data_file);
  return Found::this_sweep;
}

void ResumableFile::refuse_other_sweep(const ResultReader& reader) const {
  const Layout& stored = reader.layout();
  std::vector<std::string> differences = plan_.study.differences(Study::of_sweep(reader.config()));
  if (const std::string there = shard_name(shard_of(stored)); there != shard_name(plan_.shard)) {
    differences.push_back(
        fmt::format("--shard is {} here and {} there", shard_name(plan_.shard), there));
  }
  if (differences.empty() &&
      (!stored.same_storage(plan_.layout) || stored.points() != plan_.layout.points())) {
    differences.emplace_back("it is laid out differently");
  }
  if (differences.empty()) return;
  refuse(reader.path().string(),
         "this is {} sweep of another config: {}. Run it with "
         "its own, choose another name, or start afresh with --force.",
         stored.whole("complete") == 1 ? "a finished" : "an unfinished",
         fmt::join(differences, "; "));
}

void ResumableFile::count_stored(const PackedTile& packed, std::size_t block) {
  const Layout& layout = plan_.layout;
  const Tile points = layout.block(packed.first_block() + block);
  done_[packed.first_block() + block] = true;
  points_done_ += points.count;
  for (std::size_t i = 0; i < layout.datasets.size(); ++i) {
    const std::string& name = layout.datasets[i].name;
    if (name != "mode" && name != "status") continue;
    const std::span<std::uint64_t> counts =
        name == "mode" ? std::span<std::uint64_t>(tally_.modes) : tally_.statuses;
    count_flags(packed.dataset(i).subspan(block * layout.block_points, points.count), counts);
  }
}

Tile ResumableFile::claim(std::uint64_t points) {
  const std::scoped_lock lock(mutex_);
  while (next_block_ < done_.size() && done_[next_block_]) ++next_block_;
  Tile tile{next_block_ * plan_.layout.block_points, 0};
  while (next_block_ < done_.size() && !done_[next_block_] && tile.count < points) {
    tile.count += plan_.layout.block(next_block_++).count;
  }
  return tile;
}

void ResumableFile::deliver(PackedTile& packed, const Tally& tally) {
  packed.seal();
  writer_->write(packed);
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; i < packed.checksums().size(); ++i)
    done_[packed.first_block() + i] = true;
  points_done_ += packed.tile().count;
  tally_ += tally;
}

std::uint64_t ResumableFile::first_point_not_done() {
  const std::scoped_lock lock(mutex_);
  while (first_not_done_ < done_.size() && done_[first_not_done_]) ++first_not_done_;
  return std::min(first_not_done_ * plan_.layout.block_points, plan_.layout.points());
}

void ResumableFile::flush() {
  if (writer_) writer_->flush_before(first_point_not_done());
}

void ResumableFile::pause() {
  if (writer_) writer_->pause_at(first_point_not_done());
}

}  // namespace bucklemap::detail
