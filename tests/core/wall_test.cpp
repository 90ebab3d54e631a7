#include <bucklemap/detail/exact/condensation/probe.hpp>
#include <bucklemap/detail/numeric/lowest_root.hpp>

#include "host/section/member/elimination_order.hpp"
#include "kernels/tile_view.hpp"
#include "tests/support/check.hpp"

namespace bucklemap::detail {
namespace {

/// Walls in line along x, in uniform compression, with the two outer edges hinged.
class HingedPlate {
 public:
  explicit HingedPlate(const std::vector<Wall<double>>& walls) {
    Topology topology;
    topology.node_count = walls.size() + 1;
    for (std::size_t i = 0; i < walls.size(); ++i) topology.walls.emplace_back(i, i + 1);
    order_ = plan_elimination(
        topology, {{false, 0, Freedom::y, {}}, {false, walls.size(), Freedom::y, {}}}, {});
    scratch_.resize(static_cast<std::size_t>(WorkspacePlan(order_.program, 0).size()));
    for (int i = 0; i < order_.program.walls; ++i) {
      const Stretch& stretch = order_.stretches[i];
      Wall<double> wall = walls[stretch.wall];
      wall.width *= std::abs(stretch.to - stretch.from);
      wall.direction = {stretch.to > stretch.from ? 1.0 : -1.0, 0};
      space().set_wall(i, wall);
    }
  }

  /// The lowest x at which `set(trial, x)` makes the plate unstable.
  template <class Set>
  double lowest(double theta, const Set& set) {
    const auto probe = [&](double x) {
      Trial<double> trial(Wave<double>::of(theta), 0.0);
      set(trial, x);
      const SectionProbe<double> answer =
          probe_section(order_.program, space(), trial, Purpose::root);
      return Probe<double>{answer.determinants.symmetric.value, answer.stable};
    };
    return lowest_root<double>(probe, {1e-9, 0.1, 1e-4, 1e-5}, 1e-13, true).value;
  }

 private:
  Workspace<PackedScratch<double>> space() { return {{scratch_.data()}, {order_.program, 0}}; }

  EliminationOrder order_;
  std::vector<double> scratch_;
};

Wall<double> isotropic_wall(double width, double thickness, double mass) {
  return {.width = width,
          .direction = {1, 0},
          .thickness = thickness,
          .mass = mass,
          .start_stress = 1,
          .stress_rise = 0,
          .flat_load = 0,
          .membrane = MembraneRigidity<double>::isotropic(thickness, 0.3),
          .bending = BendingRigidity<double>::isotropic(thickness, 0.3)};
}

void set_strain(Trial<double>& trial, double strain) { trial.strain = strain; }

}  // namespace

TEST_CASE("a wall with its own rigidities buckles as the textbook's orthotropic plate") {
  constexpr double d11 = 3e-7;
  constexpr double d22 = 1e-7;
  constexpr double d12 = 0.25e-7;
  constexpr double d66 = 0.4e-7;
  Wall<double> wall = isotropic_wall(1, 0.01, 0);
  wall.bending = {d11 - d12 * d12 / d22, d11, d12 / d22, 1 / d22, 4 * d66};
  for (const double theta : {1.0, pi, 7.0}) {
    const double thrust =
        d11 * square(theta) + 2 * (d12 + 2 * d66) * pi_squared + d22 * square(pi_squared / theta);
    CHECK(error_of(HingedPlate({wall}).lowest(theta, set_strain), thrust / 0.01) < 1e-10);
  }
}

TEST_CASE("a wall's mass gives the textbook's frequency, which a thrust lowers") {
  constexpr double mass = 0.7;
  const double rigidity = 1e-6 / (12 * 0.91);
  for (const double strain : {0.0, 2e-4}) {
    const double found =
        HingedPlate({isotropic_wall(0.3, 0.01, mass), isotropic_wall(0.7, 0.01, mass)})
            .lowest(2.0, [strain](Trial<double>& trial, double frequency2) {
              trial.strain = strain;
              trial.frequency2 = frequency2;
            });
    CHECK(error_of(found, (rigidity * square(4 + pi_squared) - strain * 0.01 * 4) / mass) < 1e-10);
  }
}

}  // namespace bucklemap::detail
