#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bucklemap {

// Result files store these numbers: append, never reorder.

/// How a column buckles. `none` goes with any status but `ok`.
enum class Mode : std::uint8_t {
  none,
  flange_web,
  web,
  flexural,
  flexural_torsional,
  torsional,
  local,
  distortional
};

/// Whether a point has a result and, if not, why. Only the design method gives `outside_rules`, and
/// only a config with `require` gives `excluded`.
enum class Status : std::uint8_t {
  ok,
  pending,
  bad_input,
  no_root,
  above_limit,
  outside_rules,
  excluded
};

// CUDA before 12.8 cannot compile `std::to_array`.
inline constexpr std::array<std::string_view, 8> mode_names{
    "none",      "flange_web", "web",         "flexural", "flexural_torsional",
    "torsional", "local",      "distortional"};

inline constexpr std::array<std::string_view, 7> status_names{
    "ok", "pending", "bad_input", "no_root", "above_limit", "outside_rules", "excluded"};

constexpr std::string_view name(Mode mode) { return mode_names[static_cast<std::size_t>(mode)]; }

constexpr std::string_view name(Status status) {
  return status_names[static_cast<std::size_t>(status)];
}

}  // namespace bucklemap
