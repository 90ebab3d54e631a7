#pragma once

#include <bucklemap/detail/section/drawn_shape.hpp>

#include "host/section/geometry/topology.hpp"

namespace bucklemap::detail {

/// A custom section, whose corners may be rounded. Nodes and walls keep the user's numbers, with a
/// rounded corner's node in the middle of its arc; the arcs' other nodes and their chords follow.
class Drawing {
 public:
  /// `bends` tells for each wall whether it is in a bend. `segments` is 0 to keep corners sharp.
  /// An arc that ends at a free edge is a lip, so its last wall counts as a flat.
  Drawing(Section<double> outline, std::vector<bool> bends, int segments);

  /// As the user drew it.
  const Section<double>& outline() const { return outline_; }
  const std::vector<bool>& bends() const { return bends_; }
  /// Whether the user listed the whole of such an arc among the bends.
  bool has_bend_at_tip() const { return has_bend_at_tip_; }
  Topology topology() const;
  /// For each chord, the two walls that its corner joins.
  const std::vector<std::pair<std::size_t, std::size_t>>& beside_chords() const {
    return beside_chords_;
  }

  DrawnShape form(const std::optional<std::size_t>& radius) const {
    return {places_, walls_, tips_, outline_.walls.size(), radius};
  }

 private:
  void round_corner(std::size_t node, std::size_t first, std::size_t second, int segments);
  void find_tips();
  Flats find_flats() const;

  Section<double> outline_;
  std::vector<bool> bends_;
  bool has_bend_at_tip_ = false;
  std::vector<DrawnShape::Place> places_;
  std::vector<MidLine<double>> walls_;
  std::vector<DrawnShape::Tip> tips_;
  std::vector<std::pair<std::size_t, std::size_t>> beside_chords_;
};

}  // namespace bucklemap::detail
