#include "host/run/tiles/sampler.hpp"

#include <numeric>

#include "host/model/plan/parameter_output.hpp"
#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::uint64_t offset_stream = 1;
constexpr std::uint64_t first_pair_stream = 2;

}  // namespace

Sampler::Sampler(const Study& study) : study_(study), sampling_(*study.sampling) {
  for (std::size_t i = 0; i < study.parameters.size(); ++i) {
    if (study.parameters[i].is_axis()) dimensions_.push_back(i);
  }
  if (dimensions_.empty()) {
    refuse(study.config.origin,
           "there is nothing to sample. Give a parameter as {{ from = 1, to = 2 }}.");
  }
  precondition(dimensions_.size() <= sampling_.directions.size(), "each has its directions");
  // By name, so that the data does not depend on the order in which a model reads its keys.
  std::ranges::sort(dimensions_, {}, [&study](std::size_t i) { return study.parameters[i].name; });
  if (sampling_.near_limits > 0 && !study.model->plan().failure_mode()) {
    refuse(study.config.origin,
           "near_limits needs a governing mode, and this config has none. Remove it.");
  }
}

std::vector<Output> Sampler::outputs() const {
  std::vector<Output> all;
  all.reserve(dimensions_.size() + 2);
  for (const std::size_t i : dimensions_) all.push_back(parameter_output(study_.parameters[i]));
  all.push_back({"split", "seeded label", Output::Type::flag, {"train", "validation", "test"}});
  if (sampling_.near_limits > 0) {
    all.push_back({"origin",
                   "how the sample was placed",
                   Output::Type::flag,
                   {"design", "near_limit", "no_limit_found"}});
  }
  return all;
}

void Sampler::place(const Columns& cube, TileSolver& solver) const {
  solver.start(cube.rows());
  for (std::size_t d = 0; d < dimensions_.size(); ++d) {
    const Parameter& parameter = study_.parameters[dimensions_[d]];
    const SampledRange range = sampled_range(parameter);
    std::ranges::transform(cube[d], solver.parameters()[dimensions_[d]].begin(),
                           [&](double unit) { return range.value_at(unit, parameter.values); });
  }
}

std::vector<double> Sampler::modes_at(const Columns& cube, TileSolver& solver) const {
  place(cube, solver);
  solver.solve();
  const std::span<const double> modes = solver.result(*study_.model->plan().failure_mode());
  return {modes.begin(), modes.end()};
}

void Sampler::draw(std::span<const Tile> runs, TileSolver& solver,
                   const std::function<void(std::span<const double>)>& keep) const {
  std::vector<std::uint64_t> samples;
  for (const Tile& run : runs) {
    samples.resize(samples.size() + run.count);
    std::iota(samples.end() - static_cast<std::ptrdiff_t>(run.count), samples.end(), run.first);
  }
  Columns cube;
  cube.resize(dimensions_.size(), samples.size());
  std::size_t designed = 0;
  for (const Tile& run : runs) {
    const std::size_t count =
        run.first < sampling_.count ? std::min(run.count, sampling_.count - run.first) : 0;
    for (std::size_t d = 0; d < dimensions_.size(); ++d)
      sampling_.fill(d, run.first, cube[d].subspan(designed, count));
    designed += count;
  }
  std::vector<double> origin(samples.size());
  if (designed < samples.size()) {
    seek_limits(std::span(samples).subspan(designed), designed, cube,
                std::span(origin).subspan(designed), solver);
  }
  place(cube, solver);

  std::vector<double> stored(samples.size());
  for (const std::size_t i : dimensions_) {
    std::ranges::transform(solver.parameters()[i], stored.begin(),
                           std::bind_front(&Parameter::stored, &study_.parameters[i]));
    keep(stored);
  }
  std::vector<double> split(samples.size());
  std::ranges::transform(samples, split.begin(),
                         [this](std::uint64_t sample) { return sampling_.part_of(sample); });
  keep(split);
  if (sampling_.near_limits > 0) keep(origin);
}

/// Each sample draws pairs of points until their modes differ, halves the line between them seven
/// times, and takes a point at random on what is left.
void Sampler::seek_limits(std::span<const std::uint64_t> samples, std::size_t first_row,
                          Columns& cube, std::span<double> found, TileSolver& solver) const {
  constexpr std::size_t max_pairs = 40;
  constexpr int halvings = 7;
  const std::size_t dimensions = dimensions_.size();
  std::vector<std::size_t> pair(samples.size());
  const auto coordinate = [&](std::size_t row, std::size_t d, double along) {
    const auto end = [&](std::size_t side) {
      return sampling_.chance(first_pair_stream + (2 * pair[row] + side) * dimensions + d,
                              samples[row]);
    };
    // Both ends share each category, so that what lies between them is a true limit.
    const Parameter& parameter = study_.parameters[dimensions_[d]];
    return parameter.form == Parameter::Form::list || parameter.domain.is_whole()
               ? end(0)
               : std::lerp(end(0), end(1), along);
  };
  Columns trial;
  const auto modes_along = [&](const std::vector<std::size_t>& rows, const auto& along) {
    trial.resize(dimensions, rows.size());
    for (std::size_t d = 0; d < dimensions; ++d) {
      for (std::size_t i = 0; i < rows.size(); ++i)
        trial[d][i] = coordinate(rows[i], d, along(rows[i]));
    }
    return modes_at(trial, solver);
  };

  std::vector<std::size_t> all(samples.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<double> first_mode(samples.size());
  std::ranges::fill(found, 2);
  for (std::vector<std::size_t> open = all; !open.empty();) {
    const std::vector<double> starts = modes_along(open, [](std::size_t) { return 0.0; });
    const std::vector<double> ends = modes_along(open, [](std::size_t) { return 1.0; });
    for (std::size_t i = 0; i < open.size(); ++i) {
      first_mode[open[i]] = starts[i];
      if (starts[i] != ends[i] && starts[i] * ends[i] != code(Mode::none)) found[open[i]] = 1;
    }
    std::erase_if(open,
                  [&](std::size_t row) { return found[row] == 1 || ++pair[row] == max_pairs; });
  }

  std::vector<double> start(samples.size());
  double width = 1;
  for (int i = 0; i < halvings; ++i) {
    width /= 2;
    const std::vector<double> middles =
        modes_along(all, [&](std::size_t row) { return start[row] + width; });
    for (const std::size_t row : all) start[row] += middles[row] == first_mode[row] ? width : 0;
  }
  for (const std::size_t row : all) {
    const double along = start[row] + width * sampling_.chance(offset_stream, samples[row]);
    for (std::size_t d = 0; d < dimensions; ++d)
      cube[d][first_row + row] = coordinate(row, d, along);
  }
}

}  // namespace bucklemap::detail
