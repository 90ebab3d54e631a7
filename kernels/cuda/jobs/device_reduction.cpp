#include "kernels/cuda/device_jobs.hpp"
#include "kernels/cuda/jobs/resident_sweep.hpp"
#include "kernels/cuda/reducing.hpp"

namespace bucklemap::detail {
namespace {

/// `Summaries`, as one run of either memory.
struct SummaryLists {
  SummaryLists(MemoryParts& parts, const ReducingTask& task, std::size_t groups)
      : mode_counts(parts.take<ModeCounts<std::uint32_t>>(groups)),
        extremes(parts.take<Extremes>(task.outputs * groups)),
        moments(parts.take<Moments>(task.wants_moments ? task.outputs * groups : 0)),
        percentiles(parts.take<double>(task.outputs * groups * task.ranks.size())),
        bytes(parts.take<std::byte>(0) - reinterpret_cast<std::byte*>(mode_counts)) {}

  ModeCounts<std::uint32_t>* mode_counts;
  Extremes* extremes;
  Moments* moments;
  double* percentiles;
  std::size_t bytes;
};

ModeCounts<std::uint64_t> widened(const ModeCounts<std::uint32_t>& narrow) {
  ModeCounts<std::uint64_t> wide{{}, narrow.first_failure};
  std::ranges::copy(narrow.failure_modes, wide.failure_modes.begin());
  if (narrow.first_failure == ModeCounts<std::uint32_t>::no_failure)
    wide.first_failure = ModeCounts<std::uint64_t>::no_failure;
  return wide;
}

/// So many groups, whose variants all stay on the device until they are reduced.
class GroupBatch {
 public:
  GroupBatch(Queue& queue, const WholeSweep& sweep, const ReducingTask& task, std::size_t groups)
      : queue_(queue),
        task_(task),
        resident_(queue, sweep, std::as_bytes(task.ranks)),
        held_{static_cast<std::uint32_t>(groups),
              static_cast<std::uint32_t>(task.variants),
              nullptr,
              nullptr,
              {},
              queue.stream()},
        there_(resident_.memory(), task, groups),
        here_(resident_.staging(), task, groups) {
    MemoryParts& memory = resident_.memory();
    for (std::size_t i = 0; i < task.outputs; ++i)
      resident_.place_column(i, values_.emplace_back(memory.take<double>(held_.rows())));
    auto* const failure_modes = memory.take<std::uint8_t>(held_.rows());
    auto* const statuses = memory.take<std::uint8_t>(held_.rows());
    resident_.place_column(task.outputs, failure_modes);
    resident_.place_column(task.outputs + 1, statuses);
    held_.failure_modes = failure_modes;
    held_.statuses = statuses;
    shared_ = {task.shared, held_.rows() / task.shared.length};
    if (task.shared.length > 1) {
      shared_.roots = memory.take<double>(shared_.others);
      shared_.half_waves = memory.take<double>(shared_.others);
    }
    const std::size_t room = reducing_room(held_, !task.ranks.empty());
    held_.room = {memory.take<std::byte>(room), room};
  }

  /// Tells whether the queue's memory has grown for it, in which case it must be made again.
  bool reserve(const WholeSweep& sweep) {
    const std::size_t held = resident_.memory().taken();
    const std::size_t launch = ResidentSweep::launch_bytes(queue_.device(), sweep, held_.rows());
    return queue_.reserve(held + std::max(held, launch), resident_.staging().taken());
  }

  /// With half of the memory left for launches, unless it has but one group.
  bool fits() {
    return resident_.fits() &&
           (held_.groups == 1 || resident_.memory().left() >= resident_.memory().taken());
  }

  void reduce(Pace& pace, std::size_t first_group, Summaries& summaries) {
    resident_.upload();
    const std::size_t most = std::min(resident_.most_rows(), 2 * queue_.device().full_launch());
    const auto solve = [&](std::uint32_t start, std::uint32_t end) {
      pace.in_launches(end - start, most, [&](std::size_t first, std::size_t count) {
        resident_.solve(first_group * task_.variants, count,
                        {start + static_cast<std::uint32_t>(first), nullptr, shared_});
      });
    };
    // The launches that find the shared roots end before any other begins.
    solve(0, shared_.others);
    solve(shared_.others, held_.rows());
    queue_statistics();
    queue_.download(here_.mode_counts, there_.mode_counts, here_.bytes);
    queue_.wait();
    copy_into(summaries, first_group);
  }

 private:
  void queue_statistics() const {
    const std::span ranks(reinterpret_cast<const std::uint64_t*>(resident_.lasting()),
                          task_.ranks.size());
    queue_mode_counts(held_, there_.mode_counts);
    for (std::size_t i = 0; i < task_.outputs; ++i) {
      const std::size_t first = i * held_.groups;
      queue_extremes(held_, values_[i], there_.extremes + first);
      if (task_.wants_moments) queue_moments(held_, values_[i], there_.moments + first);
      if (!ranks.empty())
        queue_percentiles(held_, values_[i], ranks, there_.percentiles + first * ranks.size());
    }
  }

  void copy_into(Summaries& summaries, std::size_t first_group) const {
    const std::size_t groups = held_.groups;
    const std::size_t ranks = task_.ranks.size();
    std::transform(here_.mode_counts, here_.mode_counts + groups,
                   &summaries.mode_counts[first_group], widened);
    for (std::size_t i = 0; i < task_.outputs; ++i) {
      const std::size_t first = i * task_.groups + first_group;
      std::copy_n(here_.extremes + i * groups, groups, &summaries.extremes[first]);
      if (task_.wants_moments)
        std::copy_n(here_.moments + i * groups, groups, &summaries.moments[first]);
      std::copy_n(here_.percentiles + i * groups * ranks, groups * ranks,
                  summaries.percentiles.data() + first * ranks);
    }
  }

  Queue& queue_;
  const ReducingTask& task_;
  ResidentSweep resident_;
  HeldGroups held_;
  SharedRows shared_;
  SummaryLists there_, here_;
  /// For each output.
  std::vector<double*> values_;
};

}  // namespace

bool reduce_on_device(Queue& queue, Pace& pace, const WholeSweep& sweep, const ReducingTask& task,
                      Summaries& summaries) {
  std::size_t most = HeldGroups::most_rows / task.variants;
  for (std::size_t first = 0; first < task.groups;) {
    const std::size_t groups = std::min(most, task.groups - first);
    if (groups == 0) return false;
    GroupBatch batch(queue, sweep, task, groups);
    if (batch.reserve(sweep)) continue;
    if (batch.fits()) {
      batch.reduce(pace, first, summaries);
      first += groups;
    } else {
      most = groups / 2;
    }
  }
  return true;
}

}  // namespace bucklemap::detail
