#pragma once

#include "host/section/member/member.hpp"

namespace bucklemap::detail {

/// A row of holes along the middle of the web, which in a custom section is the widest wall.
struct WebHoles {
  std::size_t depth, length, spacing;
  std::size_t web;

  static std::vector<Key> keys();

  /// Nothing if the config gives none. Refuses a section that the rules are not for.
  static std::optional<WebHoles> read(Parameters& parameters, const Member& member);

  std::optional<Fault> fault(std::span<const double> point) const;

  /// Returns the topology of the net section, which is in two parts.
  Topology cut(Topology topology) const;
  void cut(std::span<const double> point, Section<double>& section) const;

  /// The net section, with its halves joined by a wall of no thickness.
  Section<double> bridged(Section<double> net) const;

  /// The greatest share of a stretch of the member that can be through holes.
  double share_of(std::span<const double> point, double stretch) const {
    const double whole = floor(stretch / point[spacing]);
    return (whole * point[length] + min(point[length], stretch - whole * point[spacing])) / stretch;
  }
};

}  // namespace bucklemap::detail
