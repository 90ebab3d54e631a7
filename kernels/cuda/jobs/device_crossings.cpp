#include "kernels/cuda/device_jobs.hpp"
#include "kernels/cuda/jobs/resident_sweep.hpp"
#include "kernels/cuda/refining.hpp"

namespace bucklemap::detail {
namespace {

/// The search for limits in half of a queue's memory. Between rounds the host learns only how many
/// points and crossings there are.
class DeviceSearch {
 public:
  DeviceSearch(Queue& queue, Pace& pace, const WholeSweep& sweep, const CrossingTask& task)
      : queue_(queue),
        pace_(pace),
        task_(task),
        lengths_(sweep.lengths),
        first_line_(sweep.tile.first),
        resident_(queue, sweep, std::as_bytes(task.positions)),
        yield_(resident_.staging().take<Yield>(1)) {
    MemoryParts& memory = resident_.memory();
    capacity_ = memory.left() / 2 / point_bytes;
    for (Round& round : rounds_) {
      round = {{memory.take<LinePoint>(capacity_), capacity_},
               {memory.take<std::uint32_t>(capacity_), capacity_}};
    }
    const std::size_t for_scan = scanning_room(capacity_);
    room_ = {memory.take<Fate>(capacity_ + 1),
             memory.take<Yield>(capacity_ + 1),
             {memory.take<std::byte>(for_scan), for_scan}};
    crossings_ = memory.take<Crossing>(capacity_);
    most_staged_ = resident_.staging().left() / sizeof(Crossing);
    place_rows(sweep);
  }

  /// Makes room for the first round of all the lines, which is mostly the largest, and for a few
  /// crossings of each to come back at once.
  static void reserve(Queue& queue, const WholeSweep& sweep, const CrossingTask& task) {
    const std::size_t points = task.lines * task.positions.size();
    const std::size_t tables = ResidentSweep::table_bytes(sweep) + task.positions.size_bytes() +
                               2 * MemoryParts::alignment;
    const std::size_t launch = ResidentSweep::launch_bytes(queue.device(), sweep, points);
    queue.reserve(tables + 2 * std::max(points * point_bytes, launch),
                  tables + 4 * task.lines * sizeof(Crossing));
  }

  bool fits() const { return resident_.fits() && most_rows_ > 0 && most_staged_ > 0; }
  /// Whose first round fits.
  std::size_t most_lines() const { return capacity_ / task_.positions.size(); }
  void upload() { resident_.upload(); }

  /// Adds the crossings of some lines, or else returns false if they outgrow the memory.
  bool search(std::size_t first_line, std::size_t lines, std::vector<Crossing>& found) {
    const std::size_t starting = lines * task_.positions.size();
    Round round = sized(rounds_[0], starting, starting);
    queue_first_round(
        round, {reinterpret_cast<const double*>(resident_.lasting()), task_.positions.size()},
        queue_.stream());
    std::size_t crossings = 0;
    for (std::size_t number = 1; !round.points.empty(); ++number) {
      label(round, first_line, number == 1);
      queue_deciding(round, task_.width, room_, queue_.stream());
      queue_.download(yield_, room_.before + round.points.size(), sizeof(Yield));
      queue_.wait();
      if (yield_->points > capacity_ || crossings + yield_->crossings > capacity_) return false;
      const Round next = sized(rounds_.at(number % 2), yield_->points, yield_->fresh);
      queue_next_round(round, room_, next, crossings_ + crossings, queue_.stream());
      crossings += yield_->crossings;
      round = next;
    }
    fetch(crossings, first_line, found);
    return true;
  }

 private:
  static constexpr std::size_t point_bytes = 2 * (sizeof(LinePoint) + sizeof(std::uint32_t)) +
                                             sizeof(Fate) + sizeof(Yield) + sizeof(Crossing);

  void fetch(std::size_t crossings, std::size_t first_line, std::vector<Crossing>& found) {
    auto* const staged = resident_.staging().take<Crossing>(0);
    for (std::size_t first = 0; first < crossings; first += most_staged_) {
      const std::size_t count = std::min(most_staged_, crossings - first);
      queue_.download(staged, crossings_ + first, count * sizeof(Crossing));
      queue_.wait();
      for (const Crossing& crossing : std::span(staged, count))
        found.emplace_back(crossing).line += static_cast<std::uint32_t>(first_line);
    }
    queue_.wait();
  }

  static Round sized(const Round& round, std::size_t points, std::size_t fresh) {
    return {round.points.first(points), round.fresh.first(fresh)};
  }

  void place_rows(const WholeSweep& sweep) {
    const std::span<const StoredColumn> columns = sweep.tile.columns;
    const std::size_t own_bytes = (columns.size() + 3) * sizeof(double);
    MemoryParts& memory = resident_.memory();
    most_rows_ = std::min(memory.left() / (own_bytes + ResidentSweep::row_bytes(sweep, 1)),
                          2 * queue_.device().full_launch());
    rows_.lines = memory.take<std::uint32_t>(most_rows_);
    resident_.place_parameter(task_.along, rows_.positions = memory.take<double>(most_rows_));
    if (task_.labelling.seeks_m)
      resident_.place_parameter(task_.m, rows_.m = memory.take<double>(most_rows_));
    for (std::size_t i = 0; i < columns.size(); ++i) {
      auto* const results = memory.take<double>(most_rows_);
      resident_.place_column(i, results);
      rows_.results.at(i) = results;
    }
    most_rows_ = std::min(most_rows_, resident_.most_rows());
  }

  /// Only the first round has enough points of each section to repay their curves.
  void label(const Round& round, std::size_t first_line, bool is_first_round) {
    const std::uint64_t first_point = (first_line_ + first_line) * task_.positions.size();
    StationRows rows = rows_;
    for (rows.waves = StationRows::governing_waves; rows.waves < task_.labelling.other_waves();
         ++rows.waves) {
      pace_.in_launches(round.fresh.size(), most_rows_, [&](std::size_t first, std::size_t count) {
        rows.round = {round.points, round.fresh.subspan(first, count)};
        queue_placing(rows, queue_.stream());
        std::optional<RowSections> sections;
        if (lengths_ && is_first_round && rows.waves == StationRows::governing_waves)
          sections = RowSections::of_grid(*lengths_, {}, first_point + first, count);
        resident_.solve(first_line, count, {.places = rows.lines}, sections);
        queue_labelling(rows, task_.labelling, queue_.stream());
      });
    }
  }

  Queue& queue_;
  Pace& pace_;
  const CrossingTask& task_;
  std::optional<LengthAxis> lengths_;
  /// The task's lines begin at this one of the whole search.
  std::uint64_t first_line_;
  ResidentSweep resident_;
  /// In the staging memory.
  Yield* yield_;
  /// In points. Rounds take turns in the two.
  std::size_t capacity_ = 0;
  std::array<Round, 2> rounds_{};
  RoundRoom room_{};
  /// How many crossings the staging memory holds.
  std::size_t most_staged_ = 0;
  Crossing* crossings_ = nullptr;
  std::size_t most_rows_ = 0;
  StationRows rows_{};
};

}  // namespace

bool cross_on_device(Queue& queue, Pace& pace, const WholeSweep& sweep, const CrossingTask& task,
                     std::vector<Crossing>& crossings) {
  DeviceSearch::reserve(queue, sweep, task);
  DeviceSearch device(queue, pace, sweep, task);
  if (!device.fits()) return false;
  device.upload();
  crossings.clear();
  std::size_t most = device.most_lines();
  for (std::size_t first = 0; first < task.lines;) {
    const std::size_t lines = std::min(most, task.lines - first);
    if (lines == 0) return false;
    if (device.search(first, lines, crossings)) {
      first += lines;
    } else {
      most = lines / 2;
    }
  }
  return true;
}

}  // namespace bucklemap::detail
