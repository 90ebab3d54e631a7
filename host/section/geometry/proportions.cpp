#include "host/section/geometry/proportions.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

void refuse_both(const Settings& settings, const Key& first, const Key& second) {
  const Value* value = settings.peek(second);
  if (settings.peek(first) != nullptr && value != nullptr) {
    refuse(value->place, "{} and {} set the same thing. Keep one.", first.name, second.name);
  }
}

}  // namespace

std::size_t add_poisson_ratio(Parameters& parameters) {
  constexpr Interval range = ChannelRanges{}.nu;
  return parameters.add(key::nu, {range.low, range.high}, 0.3);
}

std::size_t add_half_waves(Parameters& parameters) {
  return parameters.add(key::m, {1, 1e6, Domain::Kind::half_waves}, governing);
}

Measure add_measure(Parameters& parameters, const Key& ratio, const Interval& range,
                    const Key& dimension, std::optional<double> fallback) {
  const Settings& settings = parameters.settings();
  const Value* size = settings.peek(dimension);
  const bool has_web = settings.peek(key::web) != nullptr;
  const bool has_ratio = settings.peek(ratio) != nullptr;
  // A table may list a dimension beside the ratios, for the record.
  if (size != nullptr && size->kind == Value::Kind::column && has_ratio) size = nullptr;

  if (size == nullptr && (has_ratio || fallback || !has_web)) {
    return {parameters.add(ratio, {range.low, range.high}, fallback), false};
  }
  refuse_both(settings, ratio, dimension);
  if (!has_web) {
    refuse(size->place, "{} is a real dimension and needs web. Give web too, or give {} instead.",
           dimension.name, ratio.name);
  }
  return {parameters.add(dimension, range.low > 0 ? Domain::positive() : Domain::not_negative()),
          true};
}

Thicknesses add_thicknesses(Parameters& parameters) {
  const Settings& settings = parameters.settings();
  refuse_both(settings, key::thickness, key::web_thickness);
  refuse_both(settings, key::thickness, key::flange_thickness);
  constexpr ChannelRanges ranges{};
  const Measure flange = add_measure(parameters, key::tau, ranges.tau, key::flange_thickness, 1.0);
  const bool apart = settings.peek(key::web_thickness) != nullptr;
  const Measure web =
      add_measure(parameters, key::gamma, ranges.gamma,
                  apart || flange.is_dimension ? key::web_thickness : key::thickness);
  if (web.is_dimension && !apart && !flange.is_dimension) {
    refuse_both(settings, key::thickness, key::tau);
  }
  return {flange, web};
}

std::optional<Fault> ratio_fault(std::size_t parameter, std::string_view name, double value,
                                 const Interval& range) {
  if (range.contains(value)) return {};
  return Fault{parameter, fmt::format("{} comes to {:.6g}, which is out of range. Keep it from {} "
                                      "to {}.",
                                      name, value, range.low, range.high)};
}

}  // namespace bucklemap::detail
