#pragma once

#include <bucklemap/detail/section/drawn_shape.hpp>

#include "host/section/topology.hpp"

namespace bucklemap::detail {

/// A custom section, whose corners may be rounded. Nodes and walls keep the user's numbers, with a
/// rounded corner's node in the middle of its arc; the arcs' other nodes and their chords follow.
class Drawing {
 public:
  /// `bends` tells for each wall whether it is in a bend. `segments` is 0 to keep corners sharp.
  Drawing(Section<double> outline, std::vector<bool> bends, int segments);

  /// As the user drew it.
  const Section<double>& outline() const { return outline_; }
  const std::vector<bool>& bends() const { return bends_; }
  Topology topology() const;
  /// For each chord, the two walls that its corner joins.
  const std::vector<std::pair<std::size_t, std::size_t>>& beside_chords() const {
    return beside_chords_;
  }

  DrawnShape form(const std::optional<std::size_t>& radius) const {
    return {places_, walls_, outline_.walls.size(), radius};
  }

 private:
  void round_corner(std::size_t node, std::size_t first, std::size_t second, int segments);
  Flats find_flats() const;

  Section<double> outline_;
  std::vector<bool> bends_;
  std::vector<DrawnShape::Place> places_;
  std::vector<MidLine<double>> walls_;
  std::vector<std::pair<std::size_t, std::size_t>> beside_chords_;
};

}  // namespace bucklemap::detail
