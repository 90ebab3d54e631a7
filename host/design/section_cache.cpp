#include "host/design/section_cache.hpp"

namespace bucklemap::detail {

std::vector<SectionCache::Solved> SectionCache::get(const std::vector<Identity>& sections,
                                                    const Solve& solve) {
  std::vector<std::shared_future<Solved>> awaited;
  std::vector<std::size_t> claimed;
  std::vector<std::promise<Solved>> promises;
  // Freed once the lock is released.
  Generation forgotten;
  {
    const std::scoped_lock lock(mutex_);
    if (recent_.size() >= capacity) forgotten = std::exchange(older_, std::exchange(recent_, {}));
    for (const Identity& section : sections) {
      const auto [entry, is_new] = recent_.try_emplace(section);
      if (const auto old = is_new ? older_.find(section) : older_.end(); old != older_.end()) {
        entry->second = old->second;
      } else if (is_new) {
        claimed.push_back(awaited.size());
        entry->second = promises.emplace_back().get_future();
      }
      awaited.push_back(entry->second);
    }
  }
  try {
    const std::vector<Solved> solved = solve(claimed);
    for (std::size_t i = 0; i < solved.size(); ++i) promises[i].set_value(solved[i]);
  } catch (...) {
    for (std::promise<Solved>& promise : promises) promise.set_exception(std::current_exception());
    const std::scoped_lock lock(mutex_);
    recent_.clear();
    older_.clear();
    throw;
  }
  std::vector<Solved> all(sections.size());
  std::ranges::transform(awaited, all.begin(), &std::shared_future<Solved>::get);
  return all;
}

}  // namespace bucklemap::detail
