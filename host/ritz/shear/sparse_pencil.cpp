#include "host/ritz/shear/sparse_pencil.hpp"

#include <algorithm>
#include <numeric>

#include "host/ritz/section/algebra.hpp"
#include "kernels/tile_view.hpp"

namespace bucklemap::detail {
namespace {

/// Lists things under numbered heads, with no allocation for each head.
struct Chains {
  static constexpr int end = -1;
  std::vector<int> first, next;

  Chains(int heads, std::size_t things) : first(heads, end), next(things) {}
  void add(int head, int thing) { next[thing] = std::exchange(first[head], thing); }
};

void add_to(SkewPencil::Entry& sum, const SkewPencil::Entry& part) {
  sum = {sum.constant + part.constant, sum.linear + part.linear, sum.quadratic + part.quadratic,
         sum.quartic + part.quartic, sum.skew + part.skew};
}

}  // namespace

/// A column has the rows of its own terms, and those of each earlier column whose first row it is.
SparsePencil::SparsePencil(int size, int unloaded, std::span<const Term> terms)
    : unloaded_(unloaded), starts_{0} {
  Chains own_terms(size, terms.size());
  for (int i = 0; i < std::ssize(terms); ++i) own_terms.add(terms[i].column, i);
  Chains children(size, size);
  // Each row has its latest entry.
  std::vector<int> entry_of(size, -1);
  rows_.reserve(2 * terms.size());
  entries_.reserve(terms.size());
  for (int column = 0; column < size; ++column) {
    const int start = starts_.back();
    const auto include = [&](int row) {
      if (entry_of[row] >= start) return;
      entry_of[row] = start;
      rows_.push_back(row);
    };
    include(column);
    for (int i = own_terms.first[column]; i != Chains::end; i = own_terms.next[i])
      include(terms[i].row);
    for (int child = children.first[column]; child != Chains::end; child = children.next[child]) {
      for (int at = starts_[child] + 1; at < starts_[child + 1]; ++at) include(rows_[at]);
    }
    std::sort(rows_.begin() + start, rows_.end());
    starts_.push_back(static_cast<int>(rows_.size()));
    if (start + 1 < starts_.back()) children.add(rows_[start + 1], column);

    entries_.resize(rows_.size());
    for (int at = start; at < starts_.back(); ++at) entry_of[rows_[at]] = at;
    for (int i = own_terms.first[column]; i != Chains::end; i = own_terms.next[i])
      add_to(entries_[entry_of[terms[i].row]], terms[i].value);
  }
  list_targets();
}

void SparsePencil::list_targets() {
  std::size_t count = 0;
  for (std::size_t column = 0; column + 1 < starts_.size(); ++column) {
    const auto height = static_cast<std::size_t>(starts_[column + 1] - starts_[column]);
    count += height * (height - 1) / 2;
  }
  targets_.resize(count);
  auto target = targets_.begin();
  for (std::size_t column = 0; column + 1 < starts_.size(); ++column) {
    const int end = starts_[column + 1];
    for (int earlier = starts_[column] + 1; earlier < end; ++earlier) {
      int at = starts_[rows_[earlier]];
      for (int later = earlier; later < end; ++later) {
        while (rows_[at] != rows_[later]) ++at;
        *target++ = at++;
      }
    }
  }
}

/// By inverse iteration, in which the load's work on one shape is the force for the next.
SparsePencil::Shape SparsePencil::shape_at(double theta, double load) const {
  using Complex = std::complex<double>;
  const SkewPencil pencil = view();
  std::vector<double> scratch(pencil.scratch_count());
  SkewFactors factors(pencil, PackedScratch<double>{scratch.data()}, theta);
  factors.probe(load);
  const auto entry = [&](int column, int at) {
    return Complex(factors.real_part(column, at), factors.imaginary_part(column, at));
  };

  const DenseVector irregular = irregular_vector(pencil.size());
  Shape shape(irregular.begin(), irregular.end());
  for (int round = 0; round < 2; ++round) {
    Shape next(shape.size());
    for (int column = unloaded_; column < pencil.size(); ++column) {
      for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at) {
        next[rows_[at]] += entries_[at].skew * shape[column];
        next[column] -= entries_[at].skew * shape[rows_[at]];
      }
    }
    for (int column = unloaded_; column < pencil.size(); ++column) {
      const Complex share = next[column] / entry(column, starts_[column]).real();
      for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at)
        next[rows_[at]] -= entry(column, at) * share;
    }
    for (int column = pencil.size() - 1; column >= 0; --column) {
      for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at)
        next[column] -= std::conj(entry(column, at)) * next[rows_[at]];
      next[column] /= entry(column, starts_[column]).real();
    }
    Eigen::Map<Eigen::VectorXcd>(next.data(), std::ssize(next)).normalize();
    shape = std::move(next);
  }
  return shape;
}

}  // namespace bucklemap::detail
