#include "host/model/tabulated_model.hpp"

#include "host/model/keys.hpp"
#include "host/model/overall_restraint.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key area_key{"section", "area", "area"};
constexpr Key inertia_x_key{"section", "inertia_x", "second moment about the principal x axis"};
constexpr Key inertia_y_key{"section", "inertia_y", "second moment about the principal y axis"};
constexpr Key torsion_key{"section", "torsion_constant", "J"};
constexpr Key warping_key{"section", "warping_constant", "Cw"};
constexpr Key x0_key{"section", "x0", "x of the shear centre, from the centroid",
                     Key::Kind::length};
constexpr Key y0_key{"section", "y0", "y of the shear centre, from the centroid",
                     Key::Kind::length};
constexpr Key beta_x_key{"section", "beta_x", "monosymmetry constant that goes with ex",
                         Key::Kind::length};
constexpr Key beta_y_key{"section", "beta_y", "monosymmetry constant that goes with ey",
                         Key::Kind::length};

class TabulatedModel final : public Model {
 public:
  TabulatedModel(Parameters& parameters, const Analysis& analysis)
      : kernel_{analysis.tolerance},
        restraint_(parameters),
        modulus_(parameters.add(key::modulus, Domain::positive())),
        nu_(add_poisson_ratio(parameters)),
        area_(parameters.add(area_key, Domain::positive())),
        inertia_x_(parameters.add(inertia_x_key, Domain::positive())),
        inertia_y_(parameters.add(inertia_y_key, Domain::positive())),
        torsion_(parameters.add(torsion_key, Domain::positive())),
        warping_(parameters.add(warping_key, Domain::not_negative())),
        centre_{parameters.add(x0_key, {}, 0.0), parameters.add(y0_key, {}, 0.0)},
        beta_{parameters.add(beta_x_key, {}, 0.0), parameters.add(beta_y_key, {}, 0.0)},
        thrust_{parameters.add(key::ex, {}, 0.0), parameters.add(key::ey, {}, 0.0)},
        m_(add_half_waves(parameters)),
        length_(parameters.add(key::length, Domain::positive())) {
    parameters.settings().take(key::shape);
  }

  Kernel kernel() const override { return kernel_; }
  std::size_t tile_points() const override { return 2048; }
  std::optional<Fault> fault(std::span<const double> /*point*/) const override { return {}; }

  std::vector<OutputColumn> outputs() const override {
    return {real_output("load", "critical load", OverallKernel::outputs),
            half_waves_output(OverallKernel::half_waves), mode_output(),
            real_output("stress", "mean critical stress", OverallKernel::strain), status_output()};
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(OverallKernel::inputs, parameters.rows());
    std::vector<double> point;
    RigidColumn column;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      const auto pair = [&point](const Pair& columns) {
        return Vector2<double>{point[columns[0]], point[columns[1]]};
      };
      const double area = point[area_];
      const Vector2<double> centre = pair(centre_);
      column.length = point[length_];
      column.half_waves = point[m_];
      column.moments = {area, {0, 0}, point[inertia_y_], 0, point[inertia_x_]};
      column.shear_centre = centre;
      column.torsional_rigidity = point[torsion_] / (2 + 2 * point[nu_]);
      column.warping = point[warping_];
      column.stress = {area, area * (pair(thrust_) - centre),
                       point[inertia_x_] + point[inertia_y_] +
                           area * (dot(centre, centre) + dot(pair(thrust_), pair(beta_)))};
      restraint_.apply(point, point[modulus_], column);
      column.write(inputs, row);
    }
  }

  void finish(const Columns& parameters, const Columns& /*inputs*/,
              Columns& results) const override {
    for (std::size_t row = 0; row < results.rows(); ++row) {
      double& stress = results[OverallKernel::strain][row];
      stress *= parameters[modulus_][row];
      results[OverallKernel::outputs][row] = stress * parameters[area_][row];
    }
  }

 private:
  using Pair = std::array<std::size_t, 2>;

  OverallKernel kernel_;
  OverallRestraint restraint_;
  std::size_t modulus_, nu_, area_, inertia_x_, inertia_y_, torsion_, warping_;
  Pair centre_, beta_, thrust_;
  std::size_t m_, length_;
};

}  // namespace

std::unique_ptr<Model> make_tabulated_model(Parameters& parameters, const Analysis& analysis) {
  return make_model<TabulatedModel>(parameters, analysis);
}

std::vector<Key> tabulated_keys() {
  return {area_key, inertia_x_key, inertia_y_key, torsion_key, warping_key,
          x0_key,   y0_key,        beta_x_key,    beta_y_key};
}

}  // namespace bucklemap::detail
