#include "host/ritz/section/section_space.hpp"

#include "host/ritz/section/exact_section.hpp"
#include "host/ritz/section/legendre.hpp"

namespace bucklemap::detail {
namespace {

/// Hermite's cubics for the value and the slope at each end, or one of their derivatives by x.
Dense hermite_table(const Eigen::ArrayXd& x, int derivative) {
  Eigen::Matrix4d by_power;
  by_power << 2, 1, 2, -1, -3, -1, 3, -1, 0, -1, 0, 1, 1, 1, -1, 1;
  Dense powers = Dense::Zero(x.size(), 4);
  Eigen::ArrayXd power = Eigen::ArrayXd::Ones(x.size());
  for (int n = derivative; n < 4; ++n, power *= x)
    powers.col(n) = power * (derivative == 0 ? 1 : derivative == 1 ? n : n * (n - 1));
  return 0.25 * powers * by_power;
}

}  // namespace

SectionSpace::SectionSpace(const Panels& section, double theta, double richness)
    : section_(section), nodes_(section), in_plane_(nodes_.in_plane.cols()) {
  constexpr Index most_bubbles = 120;
  Index next_in_plane = in_plane_;
  for (const Panel& panel : section.panels) {
    panels_.push_back({std::lround(richness * std::sqrt(theta * panel.wall.width))});
    if (panels_.back().bubbles > most_bubbles) throw Unsure();
    in_plane_ += 2 * panels_.back().bubbles;
  }
  size_ = in_plane_ + nodes_.warping.cols();
  for (std::size_t i = 0; i < panels_.size(); ++i) {
    const Panel& panel = section.panels[i];
    const Vector2<double> back{panel.wall.direction.x, -panel.wall.direction.y};
    Dense ends(8, in_plane_ + nodes_.warping.cols());
    for (int row = 0; row < 8; ++row) {
      const auto line = NodeVector<double>::unit(row % 4).seen_from(back);
      ends.row(row) = along({row < 4 ? panel.from : panel.to, line}).head(ends.cols());
    }
    Local& local = panels_[i];
    for (Index column = 0; column < ends.cols(); ++column) {
      if (!ends.col(column).isZero(0)) local.coordinates.push_back(column);
    }
    local.ends = ends(Eigen::all, local.coordinates);
    for (Index k = 0; k < local.bubbles; ++k) local.coordinates.push_back(size_++);
    for (Index k = 0; k < 2 * local.bubbles; ++k) local.coordinates.push_back(next_in_plane++);
  }
}

DenseVector SectionSpace::along(const NodeLine& line) const {
  const auto node = static_cast<Index>(line.node);
  const auto& [membrane, bending] = line.line;
  DenseVector moved = DenseVector::Zero(size_);
  moved.head(nodes_.in_plane.cols()) = membrane.y * nodes_.in_plane.row(3 * node) +
                                       bending.x * nodes_.in_plane.row(3 * node + 1) +
                                       bending.y * nodes_.in_plane.row(3 * node + 2);
  moved.segment(in_plane_, nodes_.warping.cols()) = membrane.x * nodes_.warping.row(node);
  return moved;
}

Fields SectionSpace::fields(std::size_t panel, const Eigen::ArrayXd& places) const {
  const auto& [bubbles, coordinates, ends] = panels_[panel];
  const double half = 0.5 * section_.panels[panel].wall.width;
  const double per_half = half > 0 ? 1 / half : 0;
  const Dense plain = legendre_table(places, bubbles + 3);
  const Dense once = integrated(plain);
  const Dense twice = integrated(once);

  // Field 0 is U, 1 is V and 2 is W.
  const auto joined = [&](const Dense& nodal, int field, const Dense& inner, double scale) {
    Dense all = Dense::Zero(places.size(), std::ssize(coordinates));
    all.leftCols(ends.cols()) = scale * nodal;
    all.middleCols(ends.cols() + field * bubbles, bubbles) =
        scale * inner.middleCols(field == 2 ? 2 : 1, bubbles);
    return all;
  };
  const auto linear = [&](int field) {
    const Dense rise = 0.5 * (ends.row(4 + field) - ends.row(field));
    return joined(plain.col(0) * (ends.row(field) + rise) + plain.col(1) * rise, field, once, 1);
  };
  const auto slope = [&](int field) {
    const Dense rise = 0.5 * (ends.row(4 + field) - ends.row(field));
    return joined(plain.col(0) * rise, field, plain, per_half);
  };
  Dense bent(4, ends.cols());
  bent << ends.row(2), half * ends.row(3), ends.row(6), half * ends.row(7);
  return {linear(0),
          slope(0),
          linear(1),
          slope(1),
          joined(hermite_table(places, 0) * bent, 2, twice, 1),
          joined(hermite_table(places, 1) * bent, 2, once, per_half),
          joined(hermite_table(places, 2) * bent, 2, plain, square(per_half))};
}

SectionMovement SectionSpace::movement(const DenseVector& shape, int segments) const {
  SectionMovement all(panels_.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Fields at = fields(i, Eigen::ArrayXd::LinSpaced(segments + 1, -1, 1));
    const DenseVector own = shape(coordinates(i));
    for (int station = 0; station <= segments; ++station) {
      const auto of = [&](const Dense& field) { return field.row(station).dot(own); };
      all[i].push_back({{of(at.u), of(at.v)}, {of(at.w), of(at.dw)}});
    }
  }
  return all;
}

SectionMovement SectionSpace::drawn(const DenseVector& shape) const {
  SectionMovement all = movement(shape, Buckle::segments);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [x, y] = section_.panels[i].wall.direction;
    for (NodeVector<double>& station : all[i]) station = station.seen_from({x, -y});
  }
  return all;
}

NamedMode<double> SectionSpace::name(const DenseVector& shape, double theta) const {
  constexpr int segments = ModeNamer<double>::segments;
  const SectionMovement moved = movement(shape, segments);
  ModeNamer<double> namer(section_.symmetry, section_.panels.back().wall.direction, theta);
  namer.start(section_.family == Family::symmetric);
  for (int i = 0; i < std::ssize(moved); ++i) {
    const Panel& panel = section_.panels[i];
    for (int station = 0; station <= segments; ++station) {
      const Vector2<double> place = section_.nodes[panel.from].plus(
          panel.wall.width * station / segments, panel.wall.direction);
      namer(panel.wall, {i, station, place, moved[i][station]});
    }
  }
  return namer.name();
}

}  // namespace bucklemap::detail
