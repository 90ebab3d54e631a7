#pragma once

#include "host/study/study.hpp"

namespace bucklemap::detail {

/// Where a method assumes its modes, solves a small sample of the study by the exact method too.
/// Returns a warning if that is over 5% lower at any of them, and otherwise nothing.
std::optional<std::string> model_error_warning(const Study& study);

}  // namespace bucklemap::detail
