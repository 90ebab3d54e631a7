#pragma once

#include "host/ritz/section/section_space.hpp"

namespace bucklemap::detail {

/// The matrices of theory (11.1) for one panel at a time, between that panel's own coordinates.
class PanelForms {
 public:
  /// These are as in `EnergyForms`. The last is the work of the shear flow, between x′ and x.
  enum Form : std::uint8_t { k00, k11, k22, k20, k10, work, movement, shear_work, form_count };
  using Entry = Eigen::Array<double, form_count, 1>;

  /// Finds them for this panel, in place of the one before.
  void integrate(const Panel& panel, const PanelSpace& space);

  const Entry& operator()(Index row, Index column) const {
    return entries_[place_of(row) * size_ + place_of(column)];
  }

 private:
  /// The matrices are kept between the panel's shapes, and then its coordinates other than bubbles.
  Index place_of(Index coordinate) const {
    const Index nodal = size_ - shapes_;
    return coordinate < nodal ? shapes_ + coordinate
                              : PanelSpace::nodal_shapes + coordinate - nodal;
  }
  Entry& at(Index row, Index column) { return entries_[row * size_ + column]; }
  void integrate_shapes(const Panel& panel, const PanelSpace& space);

  Index shapes_ = 0, size_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace bucklemap::detail
