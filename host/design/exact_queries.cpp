#include "host/design/exact_queries.hpp"

namespace bucklemap::detail {
namespace {

/// From a kernel's strain and half-wave, which are NaN where there is none.
Critical critical_of(const LoadedSection<double>& loaded, double strain, double half_wave) {
  if (std::isnan(strain)) return {};
  return {strain * loaded.factor(Reading::resultant), half_wave * loaded.size};
}

constexpr Critical not_found{not_a_number};

}  // namespace

Columns ExactQueries::run(const AnyKernel& kernel, const ExactJob& job,
                          std::span<const Query> queries, Worker& worker) const {
  Columns inputs;
  Columns outputs;
  inputs.resize(sizes_of(kernel).inputs, queries.size());
  outputs.resize(sizes_of(kernel).outputs, queries.size());
  const ExactInputs writer = route_.inputs(member_.form());
  for (std::size_t row = 0; row < queries.size(); ++row) {
    const auto& [point, loaded, half_wave, ignored_flats] = queries[row];
    const auto set = [&](int column, double value) { inputs[column][row] = value; };
    writer.write<double>(job, point, *loaded, set);
    for (int wall = 0; ignored_flats.any() && wall < job.program.walls; ++wall) {
      const auto& flat = member_.geometry.topology().flats.of_wall[route_.stretches[wall].wall];
      for (int i = 0; flat && ignored_flats[*flat] && i < SectionColumns::flat_inputs; ++i) {
        const auto input = static_cast<SectionColumns::FlatInput>(i);
        set(job.section().flat(job.program.flat_of.at(wall), input), 0);
      }
    }
    if (!job.has_length) continue;
    // A shorter wave is stiffer in every use made of it here.
    const double relative = max(half_wave / loaded->size, Member::half_wave_range.low);
    inputs[ExactJob::length][row] =
        Member::half_wave_range.contains(relative) ? relative : not_a_number;
  }
  if (!queries.empty()) worker.run(kernel, inputs, outputs);
  return outputs;
}

std::vector<ExactQueries::ForDesign> ExactQueries::values_for_design(std::span<const Query> queries,
                                                                     Worker& worker) const {
  using Target = ExactJob::Target;
  using Entry = ExactJob::MinimumOutput;
  ExactKernel kernel{job()};
  kernel.has_length = false;
  kernel.minima = ExactJob::Minima::for_design;
  const Columns outputs = run(kernel, kernel, queries, worker);
  std::vector<ForDesign> values;
  for (std::size_t row = 0; row < queries.size(); ++row) {
    const LoadedSection<double>& loaded = *queries[row].loaded;
    const auto entry = [&](Target of, Entry which) {
      return outputs[kernel.minimum(of, which)][row];
    };
    const auto value = [&](Target of) {
      if (outputs[status_column][row] != code(Status::ok)) return not_found;
      return critical_of(loaded, entry(of, Entry::strain), entry(of, Entry::half_wave));
    };
    values.push_back({value(Target::local), value(Target::distortional)});
  }
  return values;
}

std::vector<Critical> ExactQueries::roots(std::span<const Query> queries, Space space,
                                          Worker& worker) const {
  ExactKernel kernel{job()};
  kernel.space = space;
  const Columns outputs = run(kernel, kernel, queries, worker);
  std::vector<Critical> found;
  for (std::size_t row = 0; row < queries.size(); ++row) {
    const bool is_capped = outputs[status_column][row] == code(Status::above_limit);
    const double strain = is_capped ? strain_limit : outputs[ExactJob::strain][row];
    found.push_back(
        {strain * queries[row].loaded->factor(Reading::resultant), queries[row].half_wave});
  }
  return found;
}

std::vector<ExactQueries::SharedRoot> ExactQueries::try_shares(std::span<const Query> queries,
                                                               Worker& worker) const {
  ExactKernel kernel{job()};
  kernel.finds_shares = true;
  const Columns outputs = run(kernel, kernel, queries, worker);
  std::vector<SharedRoot> found(queries.size());
  for (std::size_t row = 0; row < queries.size(); ++row) {
    found[row] = {outputs[ExactJob::strain][row], outputs[ExactJob::share(Space::overall)][row]};
    if (outputs[status_column][row] == code(Status::above_limit)) found[row] = {strain_limit, 0};
  }
  return found;
}

std::vector<ExactQueries::SharedRoot> ExactQueries::shared_roots(std::span<const Query> queries,
                                                                 Worker& worker) const {
  std::vector<SharedRoot> found = try_shares(queries, worker);
  std::vector<SharedRoot*> failed;
  std::vector<Query> again;
  for (std::size_t row = 0; row < queries.size(); ++row) {
    if (!std::isnan(found[row].strain)) continue;
    failed.push_back(&found[row]);
    again.push_back(queries[row]);
  }
  const std::vector<Critical> alone = roots(again, Space::whole, worker);
  // Shares fail at rare waves, where a pivot of a closed cell or a support passes through zero.
  for (Query& query : again) query.half_wave *= 1.002;
  const std::vector<SharedRoot> beside = try_shares(again, worker);
  for (std::size_t i = 0; i < again.size(); ++i) {
    *failed[i] = {alone[i].value / again[i].loaded->factor(Reading::resultant),
                  std::isnan(beside[i].overall_share) ? 1 : beside[i].overall_share};
  }
  return found;
}

std::vector<Critical> ExactQueries::lowest_up_to(std::span<const Query> queries,
                                                 Worker& worker) const {
  using Entry = MinimaKernel::Entry;
  std::vector<Critical> lowest = roots(queries, Space::whole, worker);
  const MinimaKernel kernel{job()};
  const Columns outputs = run(kernel, kernel.job, queries, worker);
  for (std::size_t row = 0; row < queries.size(); ++row) {
    if (outputs[status_column][row] != code(Status::ok)) lowest[row] = not_found;
    for (int slot = 0; slot < MinimaKernel::slots; ++slot) {
      const auto entry = [&](Entry which) {
        return outputs[MinimaKernel::entry(slot, which)][row];
      };
      const Critical dip =
          critical_of(*queries[row].loaded, entry(Entry::strain), entry(Entry::half_wave));
      if (dip.half_wave <= queries[row].half_wave && dip.value < lowest[row].value)
        lowest[row] = dip;
    }
  }
  return lowest;
}

}  // namespace bucklemap::detail
