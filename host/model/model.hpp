#pragma once

#include <memory>
#include <optional>

#include <bucklemap/solver.hpp>

#include "host/config/parameters.hpp"
#include "kernels/columns.hpp"
#include "kernels/kernels.hpp"

namespace bucklemap::detail {

/// An output, and the column of a solved tile that holds it.
struct OutputColumn : Output {
  std::size_t column;
};

/// Parameters that are each in range but do not go together.
struct Fault {
  /// The one to blame.
  std::size_t parameter;
  /// The cause and the remedy.
  std::string text;
};

/// The columns of a solved tile that tell how near another mode is to governing.
struct Rivals {
  /// Up to four values, of which the lowest governs.
  std::vector<std::size_t> values;
  /// How far the buckled shape is from earning another name.
  std::optional<std::size_t> naming_margin = {};
};

/// A root that does not depend on one parameter, and that the kernel can be given back.
struct Sharing {
  std::size_t parameter;
  std::size_t root_output, half_waves_output;
  std::size_t root_input, half_waves_input;
};

/// The host's side of a kernel: from the user's parameters to its inputs, and from its outputs to
/// the user's. The scheduler, the launchers and the writers know models by this alone.
class Model {
 public:
  virtual ~Model() = default;

  virtual Kernel kernel() const = 0;
  /// The governing value comes first and the status last.
  virtual std::vector<OutputColumn> outputs() const = 0;
  virtual Rivals rivals() const { return {}; }
  virtual std::optional<Sharing> sharing() const { return {}; }

  /// Of one point, given as a value for each parameter.
  virtual std::optional<Fault> fault(std::span<const double> point) const = 0;

  /// Sizes `inputs`, whose columns past the kernel's own may hold notes for `finish`.
  /// A point with a fault must reach the kernel out of its range, or with NaN as its first input.
  virtual void prepare(const Columns& parameters, Columns& inputs) const = 0;

  /// Fills any output columns that come after the kernel's own.
  virtual void finish(const Columns& parameters, const Columns& inputs, Columns& results) const = 0;

  /// The buckled cross-section at one point. Only the exact method has one.
  virtual std::optional<ResultTable> buckled_shape(std::span<const double> /*point*/) const {
    return {};
  }

  /// Whether its roots are all of plates, for which Bleich's plasticity factor is meant.
  virtual bool is_plate_theory() const { return false; }

  /// How many points one core solves in a few milliseconds.
  virtual std::size_t tile_points() const = 0;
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
};

template <class AnyModel>
std::unique_ptr<Model> make_model(Parameters& parameters, const Analysis& analysis) {
  return std::make_unique<AnyModel>(parameters, analysis);
}

const std::vector<Method>& methods();

/// Of every method, and of the run itself.
const std::vector<Key>& known_keys();

OutputColumn status_output();
OutputColumn mode_output();

/// The first column past all that `model` uses.
std::size_t column_count(const Model& model);

inline OutputColumn real_output(std::string name, std::string meaning, std::size_t column) {
  return {{std::move(name), std::move(meaning)}, column};
}

inline OutputColumn half_waves_output(std::size_t column) {
  return {{"half_waves", "half-waves along the member", Output::Type::whole}, column};
}

inline OutputColumn whole_output(std::string name, std::string meaning, std::size_t column) {
  return {{std::move(name), std::move(meaning), Output::Type::whole}, column};
}

}  // namespace bucklemap::detail
