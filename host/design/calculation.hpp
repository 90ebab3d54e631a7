#pragma once

#include <span>

#include "host/config/parameters.hpp"

namespace bucklemap::detail {

struct Brief;
struct Design;

/// One member's design, set out in order for an engineer to follow.
struct Calculation {
  struct Line {
    std::string symbol;
    /// With its unit.
    std::string value;
    /// What it is, or its formula.
    std::string text;
    /// Of the standard.
    std::string clause = {};
  };
  struct Part {
    std::string heading;
    std::vector<Line> lines = {};
  };

  std::string title;
  std::vector<Part> parts;
  std::vector<std::string> conclusions;
  std::string caution;

  /// `design` has the status `ok`.
  static Calculation of(const Brief& brief, const std::vector<Parameter>& parameters,
                        std::span<const double> point, const Design& design);

  std::string as_text() const;
};

}  // namespace bucklemap::detail
