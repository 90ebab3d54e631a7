#pragma once

#include <optional>

#include "host/file/layout.hpp"

namespace bucklemap::detail {

/// A warning, if a version that wrote some of this file is known to have got such results too high.
inline std::optional<std::string> known_fault(const Layout& layout) {
  const bool has_minima = std::ranges::any_of(layout.datasets, [](const Dataset& dataset) {
    return dataset.name.find("_local") != std::string::npos ||
           dataset.name.find("_distortional") != std::string::npos;
  });
  if (!has_minima || !layout.text("version").starts_with("0.1.")) return {};
  return "Bucklemap 0.1 wrote some or all of this, and could miss a minimum of the signature "
         "curve, "
         "most often with unequal walls. Sweep it again with --force.";
}

}  // namespace bucklemap::detail
