#pragma once

#include "host/config/toml/value.hpp"

namespace bucklemap::detail {

/// Axes are held in memory, at eight bytes a value.
inline constexpr std::int64_t max_axis_length = 10'000'000;

/// `{ from, to, count or step, spacing }`, with both ends included.
struct Range {
  double from;
  double to;
  bool logarithmic;

  static Range read(const Value& table);

  /// By the table's `count` or `step`. A range of `whole` numbers steps by 1 without either.
  std::vector<double> values(const Value& table, bool whole) const;
};

}  // namespace bucklemap::detail
