#pragma once

#include <functional>
#include <future>
#include <map>
#include <mutex>

#include "host/design/elastic_section.hpp"

namespace bucklemap::detail {

/// Remembers solved sections, so that each is solved once however its points fall among tiles and
/// threads. A section's bits do not depend on what is solved beside it, so neither do results.
class SectionCache {
 public:
  /// The values of the parameters that fix it.
  using Identity = std::vector<double>;
  /// One for each load case.
  using Solved = std::shared_ptr<const std::vector<ElasticSection>>;
  /// Solves some of the sections, given by their places in the request.
  using Solve = std::function<std::vector<Solved>(const std::vector<std::size_t>&)>;

  /// It holds the latest of this many to twice this many, so memory does not grow with a sweep.
  static constexpr std::size_t capacity = 4096;

  /// Solves those that are new, and waits for any that another thread is solving.
  std::vector<Solved> get(const std::vector<Identity>& sections, const Solve& solve);

 private:
  using Generation = std::map<Identity, std::shared_future<Solved>>;

  std::mutex mutex_;
  Generation recent_;
  Generation older_;
};

}  // namespace bucklemap::detail
