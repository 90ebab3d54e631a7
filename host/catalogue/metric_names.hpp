// Metric names, as people write them.
#pragma once

#include <optional>
#include <string>

#include <bucklemap/detail/section/metric_name.hpp>

namespace bucklemap::detail {

/// If the text has the form of a metric name, right or wrong: C, Z or U, and three or more numbers
/// with an x between each two.
std::optional<MetricName::Style> metric_style_of(std::string_view text);

/// Reads a text that has the form of a metric name.
MetricName read_metric_name(std::string_view text, std::string_view place);

/// Why its sizes do not make a section, and the remedy. Empty if they do.
std::string_view metric_fault(const MetricName& name);

std::string spelt(const MetricName& name);

}  // namespace bucklemap::detail
