#pragma once

#include <complex>
#include <vector>

#include <bucklemap/detail/numeric/skew_pencil.hpp>

namespace bucklemap::detail {

/// Holds the tables of a `SkewPencil`.
class SparsePencil {
 public:
  /// This is a part of an entry in the lower triangle. The parts of one entry are summed.
  struct Term {
    int row, column;
    SkewPencil::Entry value;
  };
  using Shape = std::vector<std::complex<double>>;

  SparsePencil() = default;
  /// The unknowns are eliminated in the order of their numbers. `unloaded` is as in `SkewPencil`.
  SparsePencil(int size, int unloaded, std::span<const Term> terms);

  SkewPencil view() const { return {entries_, starts_, targets_, unloaded_}; }

  /// Returns the buckle of a root that is just above this stable load.
  Shape shape_at(double theta, double load) const;

 private:
  void list_targets();

  int unloaded_ = 0;
  std::vector<SkewPencil::Entry> entries_;
  /// Each entry has its row.
  std::vector<int> rows_, starts_, targets_;
};

}  // namespace bucklemap::detail
