// The outputs that tell the modes of a member apart, whatever its ends.
#pragma once

#include <functional>

#include "host/model/plan/member_outputs.hpp"

namespace bucklemap::detail {

using ColumnOfMode = std::function<ColumnId(ExactJob::Target, ExactJob::MinimumOutput)>;

/// The local and distortional minima, or the values for design. Returns the column of `minima`,
/// which the model is to fill.
ColumnId publish_mode_values(ColumnPlan& plan, Readings& readings, ExactJob::Minima wanted,
                             const ColumnOfMode& column);

void publish_shares(ColumnPlan& plan, const std::function<ColumnId(Space)>& column);

}  // namespace bucklemap::detail
