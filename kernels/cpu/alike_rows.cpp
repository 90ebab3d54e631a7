#include "kernels/cpu/alike_rows.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace bucklemap::detail {
namespace {

using Proportion = std::vector<double>;

/// The widest pack.
constexpr std::size_t pack_rows = 8;

/// The logarithms of the first wall's thickness, of the length if m is sought, and of the width of
/// each wall that is not a chord.
std::vector<Proportion> proportions_of(const ExactJob& job, const Columns& inputs) {
  const SectionColumns section = job.section();
  std::vector<Proportion> proportions;
  const auto add = [&](const auto& of_row) {
    Proportion& proportion = proportions.emplace_back(inputs.rows());
    for (std::size_t row = 0; row < proportion.size(); ++row)
      proportion[row] = std::log(1e-6 + of_row(row));
  };
  add([&](std::size_t row) { return inputs[section.wall(0, SectionColumns::thickness)][row]; });
  if (job.guides_waves()) add([&](std::size_t row) { return inputs[ExactJob::length][row]; });
  for (int wall = 0; wall < job.program.walls; ++wall) {
    if (job.program.flats > 0 && job.program.flat_of.at(wall) == Program::no_flat) continue;
    add([&](std::size_t row) {
      return abs(inputs[section.wall(wall, SectionColumns::dx)][row]) +
             abs(inputs[section.wall(wall, SectionColumns::dy)][row]);
    });
  }
  return proportions;
}

double variance(const Proportion& proportion, std::span<const std::size_t> rows) {
  double sum = 0;
  double sum_of_squares = 0;
  for (const std::size_t row : rows) {
    sum += proportion[row];
    sum_of_squares += square(proportion[row]);
  }
  const auto count = static_cast<double>(rows.size());
  return sum_of_squares / count - square(sum / count);
}

/// Halves the rows by the proportion in which they differ most, and then each half, as a k-d tree
/// does.
void put_in_groups(const std::vector<Proportion>& proportions, std::span<std::size_t> all) {
  for (std::vector<std::span<std::size_t>> open{all}; !open.empty();) {
    const std::span<std::size_t> rows = open.back();
    open.pop_back();
    if (rows.size() <= pack_rows) continue;
    std::vector<double> spreads(proportions.size());
    std::ranges::transform(proportions, spreads.begin(), [rows](const Proportion& proportion) {
      return variance(proportion, rows);
    });
    const Proportion& widest = proportions[std::ranges::max_element(spreads) - spreads.begin()];
    const std::size_t half = (rows.size() + pack_rows) / (2 * pack_rows) * pack_rows;
    std::ranges::nth_element(rows, rows.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&widest](std::size_t row) { return widest[row]; });
    open.insert(open.end(), {rows.first(half), rows.subspan(half)});
  }
}

/// Rows with as many stations go together, in the order of their waves.
std::vector<std::size_t> by_waves(const StationKernel& kernel, const Columns& inputs) {
  std::vector<std::pair<int, double>> keys(inputs.rows());
  for (int station = 0; station < StationKernel::stations; ++station) {
    const std::span<const double> waves =
        inputs[kernel.input(station, StationKernel::Input::half_wave)];
    for (std::size_t row = 0; row < keys.size(); ++row) {
      if (is_finite(waves[row])) keys[row] = {keys[row].first + 1, waves[row]};
    }
  }
  std::vector<std::size_t> rows(inputs.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::sort(rows, {}, [&keys](std::size_t row) { return keys[row]; });
  return rows;
}

}  // namespace

std::vector<std::size_t> alike_rows(const AnyKernel& kernel, const Columns& inputs) {
  if (inputs.rows() <= pack_rows) return {};
  if (const auto* stations = std::get_if<StationKernel>(&kernel))
    return by_waves(*stations, inputs);
  const auto* exact = std::get_if<ExactKernel>(&kernel);
  if (exact == nullptr || (exact->minima == ExactJob::Minima::none && !exact->guides_waves()))
    return {};
  const std::vector<Proportion> proportions = proportions_of(*exact, inputs);
  std::vector<std::size_t> rows(inputs.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const auto rejected = std::ranges::partition(rows, [&](std::size_t row) {
    return is_finite(inputs[ExactJob::length][row]) &&
           std::ranges::all_of(proportions,
                               [row](const Proportion& each) { return is_finite(each[row]); });
  });
  put_in_groups(proportions, {rows.begin(), rejected.begin()});
  return rows;
}

}  // namespace bucklemap::detail
