#include "host/ritz/section/panel_forms.hpp"

#include "host/ritz/section/shape_series.hpp"

namespace bucklemap::detail {
namespace {

/// U, V or W, or one of its derivatives across the panel.
struct Strain {
  PanelSpace::Field field;
  ShapeSeries series;
  /// It turns a derivative by ξ into one by the width.
  double scale = 1;
};

/// A parabola in ξ, by its coefficients.
using Parabola = std::array<double, 3>;

/// Takes the coefficients of a parabola in the fraction of the width.
Parabola from_fraction(const Parabola& in_fraction) {
  const auto [constant, linear, quadratic] = in_fraction;
  return {constant + linear / 2 + quadratic / 4, (linear + quadratic) / 2, quadratic / 4};
}

}  // namespace

void PanelForms::integrate_shapes(const Panel& panel, const PanelSpace& space) {
  const Wall<double>& wall = panel.wall;
  const double half = 0.5 * wall.width;

  // Adds ∫ factor · first · second dy to a form.
  const auto add = [&](Form form, const Parabola& factor, const Strain& first,
                       const Strain& second) {
    for (int power = 0; power < std::ssize(factor); ++power) {
      const double scale = factor.at(power) * half * first.scale * second.scale;
      if (scale == 0) continue;
      const Sparse& integrals = integrals_of(first.series, second.series, power);
      for (Index j = 0; j < space.shape_count(second.field); ++j) {
        const Index column = space.number_of(second.field, j);
        for (Sparse::InnerIterator each(integrals, j);
             each && each.row() < space.shape_count(first.field); ++each)
          at(space.number_of(first.field, each.row()), column)[form] += scale * each.value();
      }
    }
  };
  const Strain u{PanelSpace::u, ShapeSeries::membrane};
  const Strain du{PanelSpace::u, ShapeSeries::membrane_slope, 1 / half};
  const Strain v{PanelSpace::v, ShapeSeries::membrane};
  const Strain dv{PanelSpace::v, ShapeSeries::membrane_slope, 1 / half};
  const Strain w{PanelSpace::w, ShapeSeries::bending};
  const Strain dw{PanelSpace::w, ShapeSeries::bending_slope, 1 / half};
  const Strain ddw{PanelSpace::w, ShapeSeries::curvature, 1 / square(half)};
  const double a22 = 1 / wall.membrane.across_compliance;
  const double a66 = 1 / wall.membrane.shear_compliance;
  const double d22 = 1 / wall.bending.across_compliance;

  add(k00, {a22}, dv, dv);
  add(k00, {a66}, du, du);
  add(k00, {d22}, ddw, ddw);
  add(k11, {wall.membrane.along_restrained}, u, u);
  add(k11, {a66}, v, v);
  add(k11, {wall.bending.twist}, dw, dw);
  add(k22, {wall.bending.along_restrained}, w, w);
  add(k20, {wall.bending.poisson * d22}, w, ddw);
  add(k10, {a66}, v, du);
  add(k10, {wall.membrane.poisson * a22}, u, dv);
  const Parabola thrust =
      from_fraction({wall.thickness * wall.start_stress, wall.thickness * wall.stress_rise});
  for (const Strain& each : {u, v, w}) add(work, thrust, each, each);
  for (const Strain& each : {v, w}) add(movement, {wall.thickness}, each, each);
  add(shear_work, from_fraction(panel.flow), w, dw);
}

void PanelForms::integrate(const Panel& panel, const PanelSpace& space) {
  constexpr Index nodal_shapes = PanelSpace::nodal_shapes;
  constexpr Index first_of_w = nodal_shapes / 2;
  shapes_ = nodal_shapes + 3 * space.bubbles;
  size_ = shapes_ + space.amplitudes.cols();
  entries_.resize(std::max<std::size_t>(entries_.size(), size_ * size_));
  std::fill_n(entries_.front().data(), size_ * size_ * form_count, 0.0);
  if (panel.wall.width == 0) return;
  integrate_shapes(panel, space);

  // Calls `add(coordinate, shape, amplitude)` for each nodal shape that a coordinate moves.
  const auto for_each_amplitude = [&](const auto& add) {
    for (Index coordinate = shapes_; coordinate < size_; ++coordinate) {
      for (Index shape = 0; shape < nodal_shapes; ++shape) {
        const double amplitude = space.amplitudes(shape, coordinate - shapes_);
        if (amplitude != 0) add(coordinate, shape, amplitude);
      }
    }
  };
  // A flat wall's shapes in its plane do no work on those out of it.
  for_each_amplitude([&](Index coordinate, Index shape, double amplitude) {
    const bool bends = shape >= first_of_w;
    for (Index i = 0, other = bends ? first_of_w : 0; i < first_of_w; ++i, ++other)
      at(coordinate, other) += amplitude * at(shape, other);
    const Index first_w_bubble = shapes_ - space.bubbles;
    const Index end = bends ? shapes_ : first_w_bubble;
    for (Index bubble = bends ? first_w_bubble : nodal_shapes; bubble < end; ++bubble) {
      at(coordinate, bubble) += amplitude * at(shape, bubble);
      at(bubble, coordinate) += amplitude * at(bubble, shape);
    }
  });
  for_each_amplitude([&](Index coordinate, Index shape, double amplitude) {
    for (Index row = shapes_; row < size_; ++row) at(row, coordinate) += amplitude * at(row, shape);
  });
}

}  // namespace bucklemap::detail
