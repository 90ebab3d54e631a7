#include "host/model/exact_minima.hpp"

#include "host/model/point_work.hpp"

namespace bucklemap::detail {

ResultTable list_minima(const Member& member, std::span<const double> point) {
  const Route route = member.route({}, WithFlats::yes);
  const MinimaKernel kernel{{.program = route.program}};
  ColumnPlan plan;
  const Launch launch = plan.add_kernel(kernel);
  PointWork work(plan);
  LoadedSection<double> loaded;
  member.build(point, loaded);
  route.inputs(member.form()).write(kernel.job, point, loaded, work.setter(launch));
  work.run(launch, "list of minima");

  using Entry = MinimaKernel::Entry;
  ResultTable table;
  const auto add = [&](Output output, Entry entry, double factor) {
    table.columns.push_back(std::move(output));
    std::vector<double>& values = table.values.emplace_back();
    for (int slot = MinimaKernel::slots; slot-- > 0;) {
      if (!is_finite(work.output(launch, MinimaKernel::entry(slot, Entry::strain)))) continue;
      values.push_back(factor * work.output(launch, MinimaKernel::entry(slot, entry)));
    }
  };
  add(half_wavelength_output(), Entry::half_wave, loaded.size);
  add(mode_output(), Entry::mode, 1);
  for (const auto& [reading, output] : member.readings())
    add(output, Entry::strain, loaded.factor(reading));
  add(share_output("local"), Entry::local, 1);
  add(share_output("distortional"), Entry::distortional, 1);
  add(share_output("overall"), Entry::overall, 1);
  return table;
}

}  // namespace bucklemap::detail
