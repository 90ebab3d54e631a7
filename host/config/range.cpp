#include "host/config/range.hpp"

#include <cmath>

#include "host/text/messages.hpp"
#include "host/text/numbers.hpp"

namespace bucklemap::detail {
namespace {

std::int64_t count_by_step(const Range& range, const Value& table, double step) {
  if (range.logarithmic) {
    refuse(table.place, "{} has log spacing, which has no fixed step. Give count.", table.name);
  }
  if (step <= 0) refuse(table.place, "{} has step = {}. Give a step above 0.", table.name, step);
  const double steps = (range.to - range.from) / step;
  if (steps >= static_cast<double>(max_axis_length)) {
    refuse(table.place, "{} would have {:.3g} values, and an axis may have {}. Take a longer step.",
           table.name, steps + 1, with_commas(max_axis_length));
  }
  if (std::abs(steps - std::round(steps)) > 1e-9 * steps) {
    refuse(table.place, "steps of {} from {} miss the end of {}, {}. End at {}, or give count.",
           step, range.from, table.name, range.to,
           to_15_digits(range.from + std::ceil(steps) * step));
  }
  return std::llround(steps) + 1;
}

}  // namespace

Range Range::read(const Value& table) {
  table.allow_keys({"from", "to", "count", "step", "spacing"});
  const Value* from = table.find("from");
  const Value* to = table.find("to");
  if (from == nullptr || to == nullptr) {
    refuse(table.place, "the range of {} lacks an end. Write {{ from = 1, to = 2, count = 11 }}.",
           table.name);
  }
  const Value* spacing = table.find("spacing");
  const Range range{from->as_number(), to->as_number(),
                    spacing != nullptr && spacing->as_choice({"linear", "log"}) == 1};
  if (range.from > range.to) {
    refuse(table.place, "{} runs backwards, from {} to {}. Swap the ends.", table.name, range.from,
           range.to);
  }
  if (range.logarithmic && range.from <= 0) {
    refuse(table.place, "{} has log spacing from {}. Start above 0, or space it linearly.",
           table.name, range.from);
  }
  return range;
}

std::vector<double> Range::values(const Value& table, bool whole) const {
  const Value* given_count = table.find("count");
  const Value* step = table.find("step");
  if ((given_count != nullptr) == (step != nullptr) && (step != nullptr || !whole)) {
    refuse(table.place, "the range of {} needs either count or step. Give exactly one.",
           table.name);
  }
  const std::int64_t count =
      given_count != nullptr ? given_count->as_whole(1, max_axis_length)
                             : count_by_step(*this, table, step != nullptr ? step->as_number() : 1);
  if (count == 1 && from != to) {
    refuse(table.place, "one value cannot hold both ends of {}. Give a count of 2 or more.",
           table.name);
  }

  std::vector<double> values(static_cast<std::size_t>(count), from);
  const auto steps = static_cast<long double>(count - 1);
  for (std::size_t i = 1; i < values.size(); ++i) {
    // The extra digits keep the rounding on the right side. It lets an axis be selected by value.
    const long double along = logarithmic ? from * std::pow(1.0L * to / from, i / steps)
                                          : (from * (steps - i) + to * (1.0L * i)) / steps;
    values[i] = i + 1 == values.size() ? to : to_15_digits(static_cast<double>(along));
    if (values[i] <= values[i - 1]) {
      refuse(table.place, "{} would repeat the value {}. Widen the range or lower the count.",
             table.name, values[i]);
    }
  }
  return values;
}

}  // namespace bucklemap::detail
