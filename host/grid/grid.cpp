#include "host/grid/grid.hpp"

#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {

Grid::Grid(const std::vector<Parameter>& parameters, std::span<const std::size_t> grouped,
           std::uint64_t repeats)
    : parameters_(parameters), repeats_(repeats), points_(repeats), group_points_(repeats) {
  for (const Parameter& parameter : parameters) {
    if (parameter.values.size() > max_points / points_) {
      refuse(parameter.place, "with {} the grid passes the limit of {} points. Lower the counts.",
             parameter.name, with_commas(max_points));
    }
    points_ *= parameter.values.size();
    order_.push_back(order_.size());
  }
  for (const std::size_t i : grouped) group_points_ *= parameters[i].values.size();
  std::ranges::sort(order_, {}, [&](std::size_t i) {
    const std::string& name = parameters[i].name;
    const int speed = name == "eta" || name == "flange"     ? 2
                      : name == "alpha" || name == "length" ? 1
                                                            : 0;
    return std::tuple{std::ranges::count(grouped, i), speed, i};
  });
}

GridAxis Grid::axis(std::size_t parameter) const {
  GridAxis axis{parameters_[parameter].values.data(), parameters_[parameter].values.size(),
                repeats_};
  for (auto i = order_.rbegin(); *i != parameter; ++i) axis.stride *= parameters_[*i].values.size();
  return axis;
}

void Grid::lay_out(const Tile& tile, Columns& columns) const {
  columns.resize(parameters_.size(), tile.count);
  lay_out_at(0, tile, columns);
}

void Grid::lay_out_at(std::size_t first_row, const Tile& tile, Columns& columns) const {
  precondition(first_row + tile.count <= columns.rows(), "a tile fits its columns");
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    const GridAxis along = axis(i);
    const std::span<double> column = columns[i].subspan(first_row, tile.count);
    // A run of consecutive values on the fastest axis, and of one value on any other.
    for (std::size_t row = 0, run = 0; row < tile.count; row += run) {
      const std::uint64_t point = tile.first + row;
      const std::uint64_t index = along.index_at(point);
      run = tile.count - row;
      if (along.length > 1 && along.stride == 1) {
        run = std::min(run, along.length - index);
        std::copy_n(along.values + index, run, &column[row]);
      } else {
        if (along.length > 1) run = std::min(run, along.stride - point % along.stride);
        fill_column(column.subspan(row, run), along.values[index]);
      }
    }
  }
}

}  // namespace bucklemap::detail
