#include "host/model/tabulated_model.hpp"

#include "host/config/keys.hpp"
#include "host/model/rigid_solver.hpp"
#include "host/section/overall_restraint.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key area_key = measured("section", "area", "area", unit_kind::area);
constexpr Key inertia_x_key = measured(
    "section", "inertia_x", "second moment about the principal x axis", unit_kind::second_moment);
constexpr Key inertia_y_key = measured(
    "section", "inertia_y", "second moment about the principal y axis", unit_kind::second_moment);
constexpr Key torsion_key = measured("section", "torsion_constant", "J", unit_kind::second_moment);
constexpr Key warping_key = measured("section", "warping_constant", "Cw", unit_kind::warping);
constexpr Key x0_key =
    measured("section", "x0", "x of the shear centre, from the centroid", unit_kind::length);
constexpr Key y0_key =
    measured("section", "y0", "y of the shear centre, from the centroid", unit_kind::length);
constexpr Key beta_x_key =
    measured("section", "beta_x", "monosymmetry constant that goes with ex", unit_kind::length);
constexpr Key beta_y_key =
    measured("section", "beta_y", "monosymmetry constant that goes with ey", unit_kind::length);

class TabulatedModel final : public Model {
 public:
  TabulatedModel(Parameters& parameters, const Analysis& analysis)
      : restraint_(parameters),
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
        length_(parameters.add(key::length, Domain::positive())),
        overall_(plan_.add_kernel(OverallKernel{analysis.tolerance})),
        load_(plan_.publish({"load", "critical load"})) {
    parameters.settings().take(key::shape);
    plan_.publish(half_waves_output(), overall_.output(OverallKernel::half_waves));
    plan_.publish(mode_output(), ColumnPlan::mode());
    stress_ = plan_.publish({"stress", "mean critical stress"});
    plan_.mark_stress();
  }

  std::size_t tile_points() const override { return 2048; }

  void solve(TileWork& tile) const override {
    std::vector<double> point;
    RigidMember member;
    RigidSolver solver(tile, overall_);
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile.point(row).copy_to(point);
      const auto vector = [&point](const Coordinates& given) {
        return Vector2<double>{point[given.x], point[given.y]};
      };
      const double area = point[area_];
      const Vector2<double> centre = vector(centre_);
      member.length = point[length_];
      member.half_waves = point[m_];
      member.moments = {area, {0, 0}, point[inertia_y_], 0, point[inertia_x_]};
      member.shear_centre = centre;
      member.torsional_rigidity = point[torsion_] / (2 + 2 * point[nu_]);
      member.warping = point[warping_];
      member.stress = {area, area * (vector(thrust_) - centre),
                       point[inertia_x_] + point[inertia_y_] +
                           area * (dot(centre, centre) + dot(vector(thrust_), vector(beta_)))};
      restraint_.apply(point, point[modulus_], member);
      solver.set(row, member);
    }
    solver.run();
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile[stress_][row] =
          tile[overall_.output(OverallKernel::strain)][row] * tile.point(row)[modulus_];
      tile[load_][row] = tile[stress_][row] * tile.point(row)[area_];
    }
  }

 private:
  struct Coordinates {
    std::size_t x, y;
  };

  OverallRestraint restraint_;
  std::size_t modulus_, nu_, area_, inertia_x_, inertia_y_, torsion_, warping_;
  Coordinates centre_, beta_, thrust_;
  std::size_t m_, length_;
  Launch overall_;
  ColumnId load_, stress_;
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
