#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace bucklemap::detail {

/// As `std::fill`, but by copies of growing length, which the C library vectorises.
inline void fill_column(std::span<double> column, double value) {
  std::size_t done = std::min<std::size_t>(column.size(), 16);
  std::fill_n(column.begin(), done, value);
  for (; done < column.size(); done *= 2)
    std::copy_n(column.begin(), std::min(done, column.size() - done), &column[done]);
}

/// The values of one tile: a column for each quantity, a row for each point.
class Columns {
 public:
  /// Columns are padded with NaN to a multiple of this, so that a launcher loads whole packs.
  static constexpr std::size_t padding = 16;

  void resize(std::size_t columns, std::size_t rows) {
    count_ = columns;
    rows_ = rows;
    // An odd multiple, since columns a power of two apart would evict each other from the cache.
    stride_ = (((rows + padding - 1) / padding) | 1U) * padding;
    values_.resize(std::max(values_.size(), columns * stride_));
    for (std::size_t column = 0; column < columns; ++column) {
      std::fill_n(data() + column * stride_ + rows, stride_ - rows,
                  std::numeric_limits<double>::quiet_NaN());
    }
  }

  std::span<double> operator[](std::size_t column) { return {data() + column * stride_, rows_}; }
  std::span<const double> operator[](std::size_t column) const {
    return {data() + column * stride_, rows_};
  }

  std::size_t count() const { return count_; }
  std::size_t rows() const { return rows_; }
  std::size_t stride() const { return stride_; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }

 private:
  std::vector<double> values_;
  std::size_t count_ = 0;
  std::size_t rows_ = 0;
  std::size_t stride_ = 0;
};

}  // namespace bucklemap::detail
