#pragma once

#include <algorithm>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <utility>
#include <vector>
#include "host/design/inputs/design_inputs.hpp"

namespace bucklemap::detail {

/// Returns the items at these places.
template <class Item>
std::vector<Item> picked(const std::vector<Item>& all, std::span<const std::size_t> places) {
  std::vector<Item> some;
  some.reserve(places.size());
  for (const std::size_t place : places) some.push_back(all[place]);
  return some;
}

/// Remembers what is solved for a section, so that it is solved once however its points fall among
/// tiles and threads. Its bits do not depend on what is solved beside it, so neither do results.
template <class Value>
class SolvedCache {
 public:
  using Solved = std::shared_ptr<const Value>;
  /// Solves some of the sections, given by their places in the request.
  using Solve = std::function<std::vector<Value>(const std::vector<std::size_t>&)>;

  /// It holds the latest of this many to twice this many, so memory does not grow with a sweep.
  static constexpr std::size_t capacity = 4096;

  /// Solves those that are new, and waits for any that another thread is solving.
  std::vector<Solved> get(const std::vector<Identity>& sections, const Solve& solve) {
    Claims claims = claim(sections);
    try {
      std::vector<Value> solved = solve(claims.places);
      for (std::size_t i = 0; i < solved.size(); ++i)
        claims.promises[i].set_value(std::make_shared<Value>(std::move(solved[i])));
    } catch (...) {
      for (std::promise<Solved>& promise : claims.promises)
        promise.set_exception(std::current_exception());
      const std::scoped_lock lock(mutex_);
      recent_.clear();
      older_.clear();
      throw;
    }
    std::vector<Solved> all(sections.size());
    std::ranges::transform(claims.awaited, all.begin(), &std::shared_future<Solved>::get);
    return all;
  }

  std::size_t size() {
    const std::scoped_lock lock(mutex_);
    return recent_.size() + older_.size();
  }

 private:
  using Generation = std::map<Identity, std::shared_future<Solved>>;

  struct Claims {
    /// For every section of a request.
    std::vector<std::shared_future<Solved>> awaited;
    /// For those that this thread must solve.
    std::vector<std::size_t> places;
    std::vector<std::promise<Solved>> promises;
  };

  Claims claim(const std::vector<Identity>& sections) {
    Claims claims;
    // Freed once the lock is released.
    Generation forgotten;
    const std::scoped_lock lock(mutex_);
    if (recent_.size() >= capacity) forgotten = std::exchange(older_, std::exchange(recent_, {}));
    for (const Identity& section : sections) {
      const auto [entry, is_new] = recent_.try_emplace(section);
      if (const auto old = is_new ? older_.find(section) : older_.end(); old != older_.end()) {
        entry->second = old->second;
      } else if (is_new) {
        claims.places.push_back(claims.awaited.size());
        entry->second = claims.promises.emplace_back().get_future();
      }
      claims.awaited.push_back(entry->second);
    }
    return claims;
  }

  std::mutex mutex_;
  Generation recent_;
  Generation older_;
};

}  // namespace bucklemap::detail
