#include <fmt/format.h>

#include "kernels/tile_view.hpp"
#include "tests/support/check.hpp"
#include "tests/support/tables.hpp"

namespace bucklemap::detail {
namespace {

struct GuideErrors {
  double greatest = 0;
  /// How many roots were compared, and how many of those the guide took.
  int compared = 0;
  int served = 0;
};

/// In place of solving a section, compares its guide's curve with the exact one.
class ComparingBackend final : public Backend {
  struct ComparingWorker final : Worker {
    GuideErrors& errors;

    explicit ComparingWorker(GuideErrors& kept) : errors(kept) {}

    void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
      const auto& job = std::get<ExactKernel>(kernel);
      std::vector<double> scratch(job.scratch_count());
      const TileView tile{inputs.data(), outputs.data(), inputs.rows(), inputs.stride(), nullptr};
      for (std::size_t row = 0; row < inputs.rows(); ++row) {
        const TilePoint<PackedScratch<double>> point{tile, row, {scratch.data()}};
        if (!is_finite(point.input(ExactJob::length))) continue;
        const auto whole = job.problem_of(point, true);
        for (int i = 0; i < 14; ++i) {
          const double half_wave = 0.02 * std::pow(2.1, i + 0.1 * static_cast<double>(row % 10));
          compare(whole, square(pi / half_wave));
          compare(whole.within(Space::local), square(pi / half_wave));
        }
      }
    }

    void compare(const SectionProblem<PackedScratch<double>>& exact, double theta2) const {
      const Root<double> root = exact.root_from_afar(theta2, 1e-9, true);
      if (!root.found || root.value > 0.99 * strain_limit) return;
      // At the root itself, a pivot can be exactly zero.
      const Root<double> guided =
          exact.guided().root_near(theta2, 0.999995 * root.value, 1e-5 * root.value, 1e-9, true);
      const double error = guided.found ? error_of(guided.value, root.value) : infinity;
      errors.greatest = max(errors.greatest, error);
      ++errors.compared;
      errors.served += error > 1e-12 ? 1 : 0;
    }
  };

 public:
  explicit ComparingBackend(GuideErrors& errors) : errors_(errors) {}

  std::string name() const override { return "comparing"; }
  int worker_count() const override { return 1; }
  std::unique_ptr<Worker> make_worker(int /*index*/) const override {
    return std::make_unique<ComparingWorker>(errors_);
  }

 private:
  GuideErrors& errors_;
};

/// From foil to plate, with corners from nearly sharp to twelve thicknesses.
Table awkward_sizes(Random& random, bool has_lips, bool is_rounded) {
  Table sizes;
  for (int i = 0; i < 32; ++i) {
    const double flange = random.log_uniform(15, 250);
    const double least = min(flange, 100.0);
    const double thickness = least / random.with_ends(8, 600, random.log_uniform(8, 600));
    const double radius = min(thickness * random.log_uniform(0.05, 12), 0.3 * least);
    sizes["flange"].push_back(flange);
    sizes["thickness"].push_back(thickness);
    if (is_rounded) sizes["radius"].push_back(radius);
    if (has_lips) sizes["lip"].push_back(least * random.log_uniform(0.01, 0.45));
    sizes["nu"].push_back(random.with_ends(0, 0.49, random.uniform(0, 0.49)));
  }
  return sizes;
}

}  // namespace

TEST_CASE("the guide's curve is within its margin of the exact one, on awkward sections") {
  Random random(12);
  for (const std::string shape :
       {"channel", "lipped_channel", "lipped_zed", "hat", "lipped_angle", "box", "i"}) {
    for (const std::string keys :
         {"", "load.bending = 'top'", "load.bending = 'right'", "load.ey = 30",
          "material.E_across = 4e4\nmaterial.G = 2e4\nload.bending = 'left'",
          "supports.springs = [{ wall = 1, x = 0.1, rotation = 300 }]",
          "supports.restraints = [{ wall = 0, fixed = ['y'] }]\nload.bending = 'top'"}) {
      GuideErrors errors;
      for (const bool is_rounded : {false, shape != "i"}) {
        solve_on(ComparingBackend(errors),
                 awkward_sizes(random, shape == "hat" || shape.starts_with("lipped"), is_rounded),
                 fmt::format("section.shape = '{}'\nsection.web = 100\nmaterial.E = 2e5\n{}\n"
                             "analysis = {{ method = 'exact', minima = 'always' }}",
                             shape, keys));
      }
      CAPTURE(shape, keys, errors.compared, errors.served);
      CHECK(errors.greatest < guide_error);
      CHECK(errors.compared > 400);
      CHECK(errors.served > errors.compared / 2);
    }
  }
}

}  // namespace bucklemap::detail
