#include "host/design/strength/designer.hpp"

#include "host/design/standards.hpp"
#include "host/study/methods.hpp"
#include "tests/support/check.hpp"

namespace bucklemap::detail {
namespace {

/// Counts the sections that are searched for minima, and the roots that are solved at one wave.
class TrialCounter final : public Worker {
 public:
  void run(const AnyKernel& kernel, const Columns& inputs, Columns& outputs) override {
    if (const auto* exact = std::get_if<ExactKernel>(&kernel))
      (exact->minima == ExactJob::Minima::none ? roots : searches) += inputs.rows();
    if (const auto* stations = std::get_if<StationKernel>(&kernel)) {
      for (int i = 0; i < StationKernel::stations; ++i) {
        roots += std::ranges::count_if(inputs[stations->input(i, StationKernel::Input::half_wave)],
                                       [](double wave) { return is_finite(wave); });
      }
    }
    worker_->run(kernel, inputs, outputs);
  }

  std::size_t searches = 0, roots = 0;

 private:
  std::unique_ptr<Backend> backend_ = make_cpu_backend("scalar", 1);
  std::unique_ptr<Worker> worker_ = backend_->make_worker(0);
};

/// Designs the stud 600S162-54, of 50 ksi steel, with more keys.
struct StudDesigner {
  explicit StudDesigner(const std::string& more)
      : settings({"section.designation = '600S162-54'\nmaterial.yield_stress = 50\n" + more},
                 known_keys()) {}

  /// Returns the nominal strength at each length, or once if the stud has no length.
  std::vector<double> strengths(const std::vector<double>& lengths = {0}) {
    std::vector<std::vector<double>> points(lengths.size());
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      for (const Parameter& each : parameters.all())
        points[i].push_back(each.name == "length" ? lengths[i] : each.values.front());
    }
    std::vector<double> found;
    for (const Design& design : designer.design(
             std::vector<std::span<const double>>(points.begin(), points.end()), caches, counter)) {
      REQUIRE(design.status == Status::ok);
      found.push_back(design.cases.front().strengths.nominal);
    }
    return found;
  }

  Settings settings;
  Parameters parameters{settings, false};
  Designer designer{parameters, read_standard(settings)};
  DesignCaches caches;
  TrialCounter counter;
};

TEST_CASE("A braced stud takes one search, and a second design of it takes none") {
  StudDesigner stud("");
  const std::vector<double> first = stud.strengths();
  CHECK(stud.strengths() == first);
  CHECK(stud.counter.searches == 1);
  CHECK(stud.counter.roots == 1);
}

TEST_CASE("All lengths of a stud share its search and its curve") {
  StudDesigner alone("member.length = 96");
  StudDesigner many("member.length = 96");
  std::vector<double> lengths;
  for (int length = 24; length <= 240; length += 4) lengths.push_back(length);
  const std::vector<double> strengths = many.strengths(lengths);
  CHECK(alone.strengths({96}).front() == strengths[18]);
  CHECK(std::ranges::is_sorted(strengths, std::greater()));
  CHECK(many.counter.searches == 1);
  CHECK(alone.counter.roots <= 56);
  CHECK(many.counter.roots <= 98);
}

TEST_CASE("A stud on a spring is also designed bare, and on each stiffer spring") {
  StudDesigner bare("member.length = 96");
  StudDesigner sprung("member.length = 96\nsupports.springs = [{ wall = 1, x = 0.03 }]");
  CHECK(sprung.strengths({96}).front() > bare.strengths({96}).front());
  CHECK(sprung.counter.searches <= 25);
  CHECK(sprung.counter.roots <= 750);
}

}  // namespace
}  // namespace bucklemap::detail
