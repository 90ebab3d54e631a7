#include "host/model/exact/exact_minima.hpp"

#include "host/exact/exact_solver.hpp"
#include "host/model/exact/one_point.hpp"
#include "host/model/plan/column_plan.hpp"

namespace bucklemap::detail {

ResultTable list_minima(const Member& member, std::span<const double> point) {
  using Minimum = ExactSolver::Minimum;
  const ExactSolver solver(member, member.elimination_order({}, WithFlats::yes));
  LoadedSection<double> loaded;
  member.build(point, loaded);
  const ExactSolver::Request request{point, &loaded};
  ExactSolver::Curve curve =
      solver.minima({&request, 1}, ExactSolver::Naming::yes, *scalar_worker()).front();
  require_ok(curve.status, "list of minima");
  std::ranges::reverse(curve.minima);

  ResultTable table;
  const auto add = [&](Output output, double Minimum::* entry, double factor) {
    table.columns.push_back(std::move(output));
    std::vector<double>& values = table.values.emplace_back();
    for (const Minimum& minimum : curve.minima) values.push_back(factor * minimum.*entry);
  };
  add(output_named("half_wavelength"), &Minimum::half_wave, loaded.size);
  add(mode_output(), &Minimum::mode, 1);
  for (const auto& [reading, output] : member.readings())
    add(output, &Minimum::strain, loaded.factor(reading));
  add(share_output("local"), &Minimum::local, 1);
  add(share_output("distortional"), &Minimum::distortional, 1);
  add(share_output("overall"), &Minimum::overall, 1);
  return table;
}

}  // namespace bucklemap::detail
