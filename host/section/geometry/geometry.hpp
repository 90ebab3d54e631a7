#pragma once

#include "host/section/geometry/drawing.hpp"
#include "host/section/geometry/proportions.hpp"
#include "host/section/geometry/sheet.hpp"
#include "host/units/steel_units.hpp"

namespace bucklemap::detail {

/// The [section] of a config. It is a folded sheet, or else a custom drawing.
class Geometry {
 public:
  explicit Geometry(Parameters& parameters);

  static std::vector<Key> keys();

  bool is_custom() const { return drawing_.has_value(); }
  /// Whether it is a named shape or a designation, to whose web k refers.
  bool has_web() const { return shape_ != nullptr || designation(); }
  /// Whether its main wall was chosen as the widest, from dimensions that may change.
  bool finds_its_web() const {
    return is_custom() ? drawing_->moves() : folded().heading.has_value();
  }
  /// Whether its dimensions are to the outer faces.
  bool is_outside() const { return folded().outside; }
  /// Whether lengths are in the user's units, and not ratios to the web.
  bool has_units() const { return shape_ == nullptr || folded().web; }
  /// Null unless the config names them, or has a designation.
  const SteelUnits* units() const { return units_; }
  /// Null unless it is a named shape.
  const Shape* shape() const { return shape_; }
  OptionalParameter designation() const { return folded().designation; }
  /// Whether it may have a metric name, and no radius is given for that.
  bool has_default_radius() const;
  const Topology& topology() const { return drawing_ ? drawing_->topology() : sheet_->topology(); }

  /// Unless it is custom.
  const Sheet& sheet() const { return *sheet_; }
  /// Only a custom section has a drawing.
  const Drawing& drawing() const { return *drawing_; }

  /// One of these is empty. They borrow from this.
  FoldedShape folded() const { return sheet_ ? sheet_->form() : FoldedShape{}; }
  DrawnShape drawn() const { return drawing_ ? drawing_->form() : DrawnShape{}; }

  /// Fills the nodes and walls. False if the dimensions do not fit together.
  bool build(std::span<const double> point, Section<double>& section) const {
    return !misfit(point, section);
  }
  std::optional<Fault> fault(std::span<const double> point) const;

 private:
  Misfit misfit(std::span<const double> point, Section<double>& section) const;

  const Shape* shape_ = nullptr;
  const SteelUnits* units_ = nullptr;
  std::optional<Sheet> sheet_;
  std::optional<Drawing> drawing_;
};

}  // namespace bucklemap::detail
