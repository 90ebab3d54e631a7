#pragma once

#include <boost/pending/disjoint_sets.hpp>

namespace bucklemap::detail {

/// Numbered things that are joined into groups.
class Groups {
 public:
  explicit Groups(std::size_t count) : sets_(count) {}

  /// One member stands for each group.
  std::size_t leader(std::size_t member) { return sets_.find_set(member); }

  /// False if they were in one group already.
  bool join(std::size_t a, std::size_t b) {
    const bool apart = leader(a) != leader(b);
    sets_.union_set(a, b);
    return apart;
  }

 private:
  boost::disjoint_sets_with_storage<> sets_;
};

}  // namespace bucklemap::detail
