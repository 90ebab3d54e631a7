#pragma once

#include "host/ritz/section/node_coordinates.hpp"

namespace bucklemap::detail {

/// U, V and W across one panel, with their derivatives: a row for each place, and a column for each
/// of the panel's coordinates.
struct Fields {
  Dense u, du, v, dv, w, dw, ddw;
};

/// Polynomials across every panel of a section. The coordinates that move it in its own plane come
/// first, with the rigid motions first among them, and those that warp it follow.
class SectionSpace {
 public:
  /// A panel of width b gets `richness` · √(θ b) degrees beyond the least. It keeps a reference to
  /// the section.
  SectionSpace(const Panels& section, double theta, double richness);

  const Panels& section() const { return section_; }
  Index size() const { return size_; }
  Index in_plane() const { return in_plane_; }
  Index rigid() const { return nodes_.rigid; }

  /// The degree of a panel's W.
  Index degree(std::size_t panel) const { return 3 + panels_[panel].bubbles; }
  const std::vector<Index>& coordinates(std::size_t panel) const {
    return panels_[panel].coordinates;
  }
  /// At places from −1 to 1. Its derivatives are 0 if it has no width.
  Fields fields(std::size_t panel, const Eigen::ArrayXd& places) const;

  /// How far each coordinate moves a node along a line.
  DenseVector along(const NodeLine& line) const;

  /// As a `Buckle` holds it.
  SectionMovement drawn(const DenseVector& shape) const;
  /// By the rule that the exact kernel uses.
  NamedMode<double> name(const DenseVector& shape, double theta) const;

 private:
  /// In each panel's own axes.
  SectionMovement movement(const DenseVector& shape, int segments) const;

  struct Local {
    /// How many each of U, V and W has. They are the last of the coordinates, in that order.
    Index bubbles;
    std::vector<Index> coordinates = {};
    /// U, V, W and W′ at its start and then at its end, for each of the other coordinates.
    Dense ends = {};
  };

  const Panels& section_;
  NodeCoordinates nodes_;
  std::vector<Local> panels_;
  Index in_plane_, size_;
};

}  // namespace bucklemap::detail
