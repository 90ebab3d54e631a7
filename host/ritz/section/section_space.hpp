#pragma once

#include "host/ritz/section/node_coordinates.hpp"

namespace bucklemap::detail {

/// The coordinates of one panel, and the shapes that they move.
struct PanelSpace {
  /// The movements along the member, along the wall and out of the wall.
  enum Field : std::uint8_t { u, v, w };
  /// Those shapes that are not bubbles are numbered together: two of U, two of V and four of W.
  static constexpr Index nodal_shapes = 8;

  /// How many each of U, V and W has. They are the last of the coordinates, in that order.
  Index bubbles;
  std::vector<Index> coordinates = {};
  /// Has the amplitudes of the nodal shapes, in a column for each of the other coordinates.
  Eigen::Matrix<double, nodal_shapes, Eigen::Dynamic> amplitudes = {};

  static Index nodal_count(Field field) { return field == w ? 4 : 2; }
  Index shape_count(Field field) const { return nodal_count(field) + bubbles; }
  /// Returns a shape's number in the panel, where the bubbles follow the nodal shapes.
  Index number_of(Field field, Index shape) const {
    const Index bubble = shape - nodal_count(field);
    return bubble < 0 ? 2 * static_cast<Index>(field) + shape
                      : nodal_shapes + field * bubbles + bubble;
  }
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

  const PanelSpace& panel(std::size_t number) const { return panels_[number]; }

  /// How far each coordinate moves a node along a line.
  DenseVector along(const NodeLine& line) const;

  /// As a `Buckle` holds it.
  SectionMovement drawn(const DenseVector& shape) const;
  /// By the rule that the exact kernel uses.
  NamedMode<double> name(const DenseVector& shape, double theta) const;

 private:
  /// In each panel's own axes.
  SectionMovement movement(const DenseVector& shape, int segments) const;

  void add_nodal_shapes(const Panel& panel, PanelSpace& space) const;

  const Panels& section_;
  NodeCoordinates nodes_;
  std::vector<PanelSpace> panels_;
  Index in_plane_, size_;
};

}  // namespace bucklemap::detail
