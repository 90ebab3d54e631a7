#pragma once

#include <memory>
#include <optional>

#include "host/config/parameters.hpp"
#include "host/model/plan/device_form.hpp"
#include "host/model/plan/point_reports.hpp"

namespace bucklemap::detail {

/// The columns of a solved tile that tell how near another mode is to governing.
struct Rivals {
  /// Up to four values, of which the lowest governs.
  std::vector<ColumnId> values;
  /// How far the buckled shape is from earning another name.
  std::optional<ColumnId> naming_margin = {};
};

/// A root that does not depend on one parameter, and that a kernel can be given back.
struct Sharing {
  std::size_t parameter;
  ColumnId root, half_waves;
  /// Inputs of that kernel.
  ColumnId known_root, known_half_waves;
};

/// The parameters that a model must vary, and hold, for its kernel to share signature curves.
struct CurveParameters {
  std::size_t length, m;
};

/// What the scheduler and the commands need to know of a model.
struct ModelTraits {
  /// One core solves so many points in a few milliseconds.
  std::size_t tile_points = 2048;
  /// A tile of up to so many times as many is solved faster, point for point.
  std::size_t tile_growth = 1;
  Rivals rivals = {};
  std::optional<Sharing> sharing = {};
  /// A model has this if nothing but its length depends on that parameter.
  std::optional<CurveParameters> curves = {};
  /// A model that assumes its modes lists the exact method's parameters here, with the columns of
  /// a solved tile that hold them, so that its error can be measured.
  std::vector<std::pair<std::string, ColumnId>> exact_parameters = {};
  /// A model has this if it has one kernel, and a GPU can do the rest of `solve` too.
  std::optional<DeviceForm> on_device = {};
  /// Its roots are all of plates, for which Bleich's plasticity factor is meant.
  bool is_plate_theory = false;

  std::size_t best_tile_points() const { return tile_growth * tile_points; }
};

/// The host's side of a method: from the user's parameters, through its kernels, to the user's
/// outputs. The scheduler, the launchers and the writers know methods by this alone.
class Model {
 public:
  using Point = std::span<const double>;

  virtual ~Model() = default;

  const ColumnPlan& plan() const { return plan_; }
  const ModelTraits& traits() const { return traits_; }

  /// Fills every column of the plan from the tile's parameters, and rejects each point that has a
  /// fault, unless its kernel would.
  virtual void solve(TileWork& tile) const = 0;

  /// Tells why a point is bad input, if it is. A point has a value for each parameter.
  virtual std::optional<Fault> fault(Point /*point*/) const { return {}; }

  /// Tells why a point with no fault gets the status `outside_rules`. This may solve it.
  virtual std::optional<Fault> outside_rules(Point /*point*/) const { return {}; }

  /// Returns one of the interfaces in point_reports.hpp, or null if the method does not offer it.
  template <class Report>
  const Report* offering() const {
    return dynamic_cast<const Report*>(unwrapped_);
  }

 protected:
  /// The constructor fills both.
  ColumnPlan plan_;
  ModelTraits traits_;

 private:
  const Model* unwrapped_ = this;
};

/// A model that adds to the outputs of another. It starts with that one's plan and traits.
class WrappingModel : public Model {
 public:
  explicit WrappingModel(std::unique_ptr<Model> inner) : Model(*inner), inner_(std::move(inner)) {}

  std::optional<Fault> fault(Point point) const override { return inner_->fault(point); }
  std::optional<Fault> outside_rules(Point point) const override {
    return inner_->outside_rules(point);
  }

 protected:
  const Model& inner() const { return *inner_; }

 private:
  std::unique_ptr<Model> inner_;
};

/// What every method is told.
struct Analysis {
  double tolerance = 1e-12;
  /// False if `mode` is not among the outputs, which spares some methods work.
  bool names_mode = true;
};

/// A value of `method` in a config.
struct Method {
  std::string name;
  /// Every key that it may read.
  std::vector<Key> keys;
  std::unique_ptr<Model> (*make)(Parameters& parameters, const Analysis& analysis);
  /// False if it reads the yield stress itself.
  bool takes_material_curve = true;
};

template <class AnyModel>
std::unique_ptr<Model> make_model(Parameters& parameters, const Analysis& analysis) {
  return std::make_unique<AnyModel>(parameters, analysis);
}

}  // namespace bucklemap::detail
