#include "host/ritz/ends/doubled_member.hpp"

#include "host/ritz/section/exact_section.hpp"

namespace bucklemap::detail {
namespace {

double span_of(double length, Ends ends) { return ends == Ends::fixed ? length / 2 : length; }

int doublings_for(double span, double longest_element) {
  return static_cast<int>(std::max(1.0, std::ceil(std::log2(span / longest_element))));
}

/// The far half of a doubled segment's even part. Its chord's slope is the last unknown.
Substitution far_half_of_even(Index p, Index u, double a) {
  return {p,
          u,
          {p, p, u, p},
          {{0, 0, 1}, {0, 3, -a}, {1, 1, 0.5}, {2, 2, 0.5}},
          {{0, 3, 1}, {1, 1, 0.5}, {1, 3, -1}, {2, 2, 0.5}}};
}

/// This is the substitution for the odd part. The last two unknowns are its odd turn and its even
/// warping.
Substitution far_half_of_odd(Index p, Index u, double a) {
  return {p,
          u,
          {p, p, u, p, u},
          {{0, 0, a}, {1, 1, 1}, {1, 3, -1}, {2, 4, 1}},
          {{0, 0, 1}, {1, 3, 1}, {2, 2, 1}, {2, 4, -1}}};
}

/// With its near end fixed, a segment's even part follows from its odd one.
std::vector<Substitution> closures_of(Ends ends, Index p, Index u, double a) {
  const Substitution guided(p, u, {p}, {{0, 0, a}}, {{0, 0, 1}, {1, 0, -1}});
  const Substitution pinned(p, u, {p, u}, {{1, 0, 1}, {2, 1, 1}}, {{1, 0, 1}, {2, 1, 1}});
  if (ends == Ends::fixed) return {guided, pinned};
  if (ends != Ends::fixed_free) return {ends == Ends::fixed_guided ? guided : pinned};
  return {{p,
           u,
           {p, p, u},
           {{0, 0, a}, {1, 0, 1}, {1, 1, 1}, {2, 2, 1}},
           {{0, 0, 1}, {1, 1, 1}, {2, 2, 1}}}};
}

/// The columns of two matrices in turn.
Dense interleaved(const Dense& first, const Dense& second) {
  Dense stacked(2 * first.rows(), first.cols());
  stacked << first, second;
  return stacked.reshaped(first.rows(), 2 * first.cols());
}

/// The reverse: columns `start`, `start` + 2 and so on.
Dense every_other(const Dense& columns, Index start) {
  return columns(Eigen::all, Eigen::seqN(start, columns.cols() / 2, 2));
}

}  // namespace

DoubledMember::DoubledMember(const EnergyForms<Dense>& forms, double length, double longest_element,
                             Ends ends)
    : in_plane_(forms.in_plane),
      warping_(forms.size() - forms.in_plane),
      ends_(ends),
      half_element_(std::ldexp(span_of(length, ends),
                               -1 - doublings_for(span_of(length, ends), longest_element))),
      element_(forms, half_element_) {
  const int count = doublings_for(span_of(length, ends), longest_element);
  for (int level = 0; level < count; ++level) {
    doublings_.push_back({far_half_of_even(in_plane_, warping_, half_length(level)),
                          far_half_of_odd(in_plane_, warping_, half_length(level))});
  }
  closures_ = closures_of(ends, in_plane_, warping_, half_length(count));
  stiffness_.resize(count + 1);
}

int DoubledMember::level_within(double segment_length) const {
  int level = static_cast<int>(doublings_.size());
  while (level > 0 && 2 * half_length(level) > segment_length) --level;
  return level;
}

bool DoubledMember::condense(double strain, std::size_t top_level) {
  const Index kept = 2 * in_plane_ + warping_;
  stiffness_[0].even = element_.stiffness.even - strain * element_.work.even;
  if (!Elimination().condense(element_.stiffness.odd - strain * element_.work.odd, kept,
                              stiffness_[0].odd)) {
    return false;
  }
  for (std::size_t level = 0; level < top_level; ++level) {
    auto& [to_even, to_odd, of_even, of_odd] = doublings_[level];
    const EvenOdd& half = stiffness_[level];
    EvenOdd& whole = stiffness_[level + 1];
    if (!of_even.condense(to_even.stiffness(half, 2), kept, whole.even) ||
        !of_odd.condense(to_odd.stiffness(half, 2), kept, whole.odd)) {
      return false;
    }
  }
  return true;
}

void DoubledMember::require_stable(double strain) {
  if (!condense(strain, doublings_.size())) throw Unsure();
}

Dense DoubledMember::closed(std::size_t kind) const {
  return closures_[kind].stiffness(stiffness_.back(), 1).selfadjointView<Eigen::Lower>();
}

Probe<double> DoubledMember::probe(double strain) {
  if (!condense(strain, doublings_.size())) return {1, false};
  double logarithm = 0;
  Index negatives = 0;
  for (std::size_t kind = 0; kind < closures_.size(); ++kind) {
    const Eigen::ArrayXd pivots = Eigen::LDLT<Dense>(closed(kind)).vectorD();
    logarithm += pivots.abs().max(1e-300).log().sum();
    negatives += (pivots <= 0).count();
  }
  if (!is_finite(logarithm)) throw Unsure();
  if (!first_logarithm_) first_logarithm_ = logarithm;
  const double size = std::exp(std::clamp(logarithm - *first_logarithm_, -200.0, 200.0));
  return {negatives % 2 == 0 ? size : -size, negatives == 0};
}

DoubledMember::Shape DoubledMember::buckle(double stable, double lower, int level) {
  require_stable(lower);
  std::vector<Dense> stiffer(closures_.size());
  for (std::size_t kind = 0; kind < closures_.size(); ++kind) stiffer[kind] = closed(kind);
  require_stable(stable);

  // By inverse iteration, the shape that has lost most of its stiffness between the two.
  Shape shape{0, static_cast<int>(doublings_.size()), {}};
  double greatest_loss = 0;
  for (std::size_t kind = 0; kind < closures_.size(); ++kind) {
    const Dense stiffness = closed(kind);
    const Eigen::LDLT<Dense> factors(stiffness);
    const Dense lost = stiffer[kind] - stiffness;
    Dense unknowns = irregular_vector(stiffness.rows());
    double loss = 0;
    for (int step = 0; step < 6; ++step) {
      unknowns.normalize();
      unknowns = factors.solve(lost * unknowns);
      loss = unknowns.norm();
    }
    if (!(loss > greatest_loss)) continue;
    greatest_loss = loss;
    shape.kind = kind;
    shape.segments = closures_[kind].coordinates(unknowns / loss);
  }
  if (greatest_loss == 0) throw Unsure();

  while (shape.level > level) {
    const auto& [to_even, to_odd, of_even, of_odd] = doublings_[--shape.level];
    const EvenOdd of_evens = to_even.coordinates(of_even.expanded(shape.segments.even));
    const EvenOdd of_odds = to_odd.coordinates(of_odd.expanded(shape.segments.odd));
    shape.segments = {interleaved(of_evens.even - of_odds.even, of_evens.even + of_odds.even),
                      interleaved(of_odds.odd - of_evens.odd, of_odds.odd + of_evens.odd)};
  }
  return shape;
}

Dense DoubledMember::stations(const Shape& shape) const {
  const auto& [even, odd] = shape.segments;
  const Index count = even.cols();
  Dense all = Dense::Zero(in_plane_ + warping_, 1 + (ends_ == Ends::fixed ? 2 * count : count));
  all.block(0, 1, in_plane_, count) =
      even.topRows(in_plane_) + half_length(shape.level) * odd.topRows(in_plane_);
  all.block(in_plane_, 1, warping_, count) = even.bottomRows(warping_) + odd.bottomRows(warping_);
  if (ends_ != Ends::fixed) return all;
  const double sign = shape.kind == 0 ? 1 : -1;
  all.rightCols(count) = sign * all.leftCols(count).rowwise().reverse();
  all.bottomRightCorner(warping_, count) *= -1;
  return all;
}

EvenOdd DoubledMember::forces(const Shape& shape) {
  if (!condense(0, shape.level)) throw Unsure();
  const auto& [even, odd] = stiffness_[shape.level];
  return {even * shape.segments.even, odd * shape.segments.odd};
}

double DoubledMember::compliance(const Shape& forces) {
  require_stable(0);
  double work = 0;
  EvenOdd on = forces.segments;
  for (std::size_t level = forces.level; level < doublings_.size(); ++level) {
    const auto& [to_even, to_odd, of_even, of_odd] = doublings_[level];
    const EvenOdd near{every_other(on.even, 0), every_other(on.odd, 0)};
    const EvenOdd far{every_other(on.even, 1), every_other(on.odd, 1)};
    on = {of_even.carried(to_even.forces({far.even + near.even, far.odd - near.odd}), work),
          of_odd.carried(to_odd.forces({far.even - near.even, far.odd + near.odd}), work)};
  }
  const Dense last = closures_[forces.kind].forces(on);
  return work + last.cwiseProduct(Eigen::LDLT<Dense>(closed(forces.kind)).solve(last)).sum();
}

}  // namespace bucklemap::detail
