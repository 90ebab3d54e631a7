#include "host/grid/grid.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {

Grid::Grid(const std::vector<Parameter>& parameters) : parameters_(parameters) {
  for (const Parameter& parameter : parameters) {
    if (parameter.values.size() > max_points / points_) {
      refuse(parameter.place, "with {} the grid passes the limit of {} points. Lower the counts.",
             parameter.name, with_commas(max_points));
    }
    points_ *= parameter.values.size();
    order_.push_back(order_.size());
  }
  std::ranges::sort(order_, {}, [&parameters](std::size_t i) {
    const std::string& name = parameters[i].name;
    const int speed = name == "eta" || name == "flange"     ? 2
                      : name == "alpha" || name == "length" ? 1
                                                            : 0;
    return std::pair{speed, i};
  });
}

std::uint64_t Grid::stride(std::size_t parameter) const {
  std::uint64_t product = 1;
  for (auto i = order_.rbegin(); *i != parameter; ++i) product *= length(*i);
  return product;
}

void Grid::lay_out(const Tile& tile, Columns& columns) const {
  columns.resize(parameters_.size(), tile.count);
  lay_out_at(0, tile, columns);
}

void Grid::lay_out_at(std::size_t first_row, const Tile& tile, Columns& columns) const {
  std::uint64_t repeats = points_;
  for (const std::size_t i : order_) {
    const std::vector<double>& values = parameters_[i].values;
    repeats /= values.size();
    const std::span<double> column = columns[i].subspan(first_row, tile.count);
    if (values.size() == 1) {
      std::ranges::fill(column, values.front());
      continue;
    }
    std::size_t index = tile.first / repeats % values.size();
    std::uint64_t left = repeats - tile.first % repeats;
    for (double& value : column) {
      value = values[index];
      if (--left > 0) continue;
      left = repeats;
      if (++index == values.size()) index = 0;
    }
  }
}

}  // namespace bucklemap::detail
