#pragma once

#include <vector>

#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {

/// A wall between two nodes. If it has no width they are the same.
struct Panel {
  std::size_t from, to;
  Wall<double> wall;
  std::uint8_t flat = Program::no_flat;
  /// The shear flow is a parabola in the fraction of the width, with these coefficients.
  std::array<double, 3> flow{};
};

/// A movement of one node, in the section's axes.
struct NodeLine {
  std::size_t node;
  NodeVector<double> line;
};

/// What the exact kernel is given of a section, as a network of panels in the program's order.
/// With symmetry it is one family of one half. The program's last node is node 0, at the origin.
struct Panels {
  std::vector<Vector2<double>> nodes;
  std::vector<Panel> panels;
  /// Each is a sum of movements that must be zero.
  std::vector<std::vector<NodeLine>> holds;
  std::vector<std::pair<NodeLine, double>> springs;
  std::vector<Flat<double>> flats;
  Symmetry symmetry = Symmetry::none;
  Family family = Family::symmetric;
};

/// How each panel moves, at stations from its start to its end.
using SectionMovement = std::vector<std::vector<NodeVector<double>>>;

/// A buckled member, in the section's axes, by sections at even steps from one end to the other.
struct Buckle {
  /// To each panel.
  static constexpr int segments = 16;

  /// How many steps show so many half-waves.
  static int steps_for(double half_waves) {
    return static_cast<int>(clamp(12 * floor(half_waves + 0.5), 36.0, 2400.0));
  }

  std::vector<SectionMovement> sections;
  /// The one that moves most.
  SectionMovement crest;
};

}  // namespace bucklemap::detail
