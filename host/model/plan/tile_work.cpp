#include "host/model/plan/tile_work.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {

TileWork::TileWork(const ColumnPlan& plan, std::unique_ptr<Worker> worker)
    : plan_(plan),
      own_worker_(std::move(worker)),
      worker_(own_worker_.get()),
      sizes_(plan.table_sizes()),
      tables_(sizes_.size()) {}

TileWork& TileWork::part() {
  if (!part_) part_ = std::make_unique<TileWork>(plan_, nullptr);
  part_->worker_ = worker_;
  return *part_;
}

void TileWork::begin() {
  for (std::size_t i = 0; i < tables_.size(); ++i) tables_[i].resize(sizes_[i], rows());
  rejected_.clear();
}

void TileWork::run(Launch launch) {
  precondition(launch.number < plan_.kernels().size(), "a kernel is in its model's plan");
  precondition(inputs(launch).rows() == rows(), "a tile is begun before it is run");
  Columns& inputs = tables_[launch.input_table()];
  for (const std::size_t row : rejected_) {
    for (std::size_t i = 0; i < inputs.count(); ++i) inputs[i][row] = not_a_number;
  }
  worker_->run(plan_.kernels()[launch.number], inputs, tables_[launch.output_table()]);
}

}  // namespace bucklemap::detail
