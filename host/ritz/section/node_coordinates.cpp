#include "host/ritz/section/node_coordinates.hpp"

#include "host/section/geometry/groups.hpp"

namespace bucklemap::detail {
namespace {

/// What a coordinate moves. A hold removes one that moves much, and so leaves the others rigid.
enum class Scope : std::uint8_t { removed, within_sliver, node, part };

struct RestrainedCoordinates {
  Dense columns;
  std::vector<Scope> scopes;

  explicit RestrainedCoordinates(Index count)
      : columns(Dense::Identity(count, count)), scopes(count, Scope::node) {}

  Scope& scope(Index column) { return scopes[column]; }

  void hold(const Eigen::RowVectorXd& line) {
    const Eigen::RowVectorXd excess = line * columns;
    const auto merit = [&](Index i) {
      const double size = scope(i) == Scope::removed ? 0 : std::abs(excess[i]);
      return std::pair{size > 1e-3 ? scope(i) : Scope::removed, size};
    };
    Index pivot = 0;
    for (Index i = 1; i < excess.size(); ++i) pivot = merit(i) > merit(pivot) ? i : pivot;
    if (merit(pivot).second < 1e-9) return;
    const DenseVector removed = columns.col(pivot) / excess[pivot];
    columns.noalias() -= removed * excess;
    scope(pivot) = Scope::removed;
  }

  /// The coordinates that move most come first.
  Dense kept() const {
    std::vector<Index> order;
    for (const Scope wanted : {Scope::part, Scope::node, Scope::within_sliver}) {
      for (Index i = 0; i < columns.cols(); ++i) {
        if (scopes[i] == wanted) order.push_back(i);
      }
    }
    return columns(Eigen::all, order);
  }
};

Index first_of(std::size_t node) { return 3 * static_cast<Index>(node); }

/// Makes the coordinates of `leader` move `node` rigidly with it.
void follow(const Panels& section, std::size_t node, std::size_t leader, Dense& columns) {
  const auto [x, y] = section.nodes[node] - section.nodes[leader];
  columns.block<3, 3>(first_of(node), first_of(leader)) << 1, 0, -y, 0, 1, x, 0, 0, 1;
}

RestrainedCoordinates with_rigid_motions(const Panels& section) {
  // A narrower panel is so stiff that its nodes need rigid motions of their own too.
  constexpr double sliver = 2e-3;
  const std::size_t nodes = section.nodes.size();
  Groups parts(nodes);
  Groups slivers(nodes);
  for (const Panel& panel : section.panels) {
    parts.join(panel.from, panel.to);
    if (panel.wall.width < sliver) slivers.join(panel.from, panel.to);
  }
  RestrainedCoordinates all(first_of(nodes));
  for (std::size_t node = 0; node < nodes; ++node) {
    const std::size_t of_part = slivers.leader(parts.leader(node));
    follow(section, node, slivers.leader(node), all.columns);
    follow(section, node, of_part, all.columns);
    const Scope scope = node == of_part                ? Scope::part
                        : node == slivers.leader(node) ? Scope::node
                                                       : Scope::within_sliver;
    std::fill_n(all.scopes.begin() + first_of(node), 3, scope);
  }
  return all;
}

}  // namespace

NodeCoordinates::NodeCoordinates(const Panels& section) {
  const Index nodes = std::ssize(section.nodes);
  RestrainedCoordinates across = with_rigid_motions(section);
  RestrainedCoordinates along(nodes);
  for (const std::vector<NodeLine>& hold : section.holds) {
    Eigen::RowVectorXd moved = Eigen::RowVectorXd::Zero(3 * nodes);
    Eigen::RowVectorXd warped = Eigen::RowVectorXd::Zero(nodes);
    for (const auto& [node, line] : hold) {
      moved.segment<3>(first_of(node)) +=
          Eigen::RowVector3d(line.slide(), line.deflection(), line.slope());
      warped[static_cast<Index>(node)] += line.axial();
    }
    across.hold(moved);
    along.hold(warped);
  }
  in_plane = across.kept();
  rigid = std::ranges::count(across.scopes, Scope::part);
  warping = along.kept();
}

}  // namespace bucklemap::detail
