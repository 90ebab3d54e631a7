#include "host/model/exact/mode_outputs.hpp"

#include <array>

namespace bucklemap::detail {

ColumnId publish_mode_values(ColumnPlan& plan, Readings& readings, ExactJob::Minima wanted,
                             const ColumnOfMode& column) {
  using Entry = ExactJob::MinimumOutput;
  const bool for_design = wanted == ExactJob::Minima::for_design;
  const std::array<std::pair<std::string, ExactJob::Target>, 2> modes{
      {{"local", ExactJob::Target::local}, {"distortional", ExactJob::Target::distortional}}};

  for (const auto& [mode, target] : modes) {
    const std::string what = mode + (for_design ? " value for design" : " minimum");
    readings.publish(plan, column(target, Entry::strain), "_" + mode,
                     (for_design ? ": the " : ", at the ") + what);
    readings.publish_length(
        plan, output_named("half_wavelength_" + mode, "half-wavelength of the " + what),
        column(target, Entry::half_wave));
    if (!for_design) continue;
    plan.publish(output_named("source_" + mode, "where the " + mode + " value was read"),
                 column(target, Entry::source));
  }
  if (!for_design) return plan.publish(output_named("minima"));

  const ColumnId flag =
      plan.publish(output_named("minima", "which values are minima of the signature curve"));
  for (const auto& [mode, target] : modes) {
    const std::string what = "pure " + mode + " minimum";
    readings.publish(plan, column(target, Entry::pure_strain), "_pure_" + mode, ", at the " + what);
    readings.publish_length(
        plan, output_named("half_wavelength_pure_" + mode, "half-wavelength of the " + what),
        column(target, Entry::pure_half_wave));
  }
  return flag;
}

void publish_shares(ColumnPlan& plan, const std::function<ColumnId(Space)>& column) {
  plan.publish(share_output("local"), column(Space::local));
  plan.publish(share_output("distortional"), column(Space::distortional));
  plan.publish(share_output("overall"), column(Space::overall));
}

}  // namespace bucklemap::detail
