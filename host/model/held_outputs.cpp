#include "host/model/held_outputs.hpp"

namespace bucklemap::detail {

HeldOutputs::HeldOutputs(const HeldMember& job, const Member& member, const Route& route,
                         Launch exact, ColumnPlan& plan)
    : job_(job),
      member_(member),
      route_(route),
      exact_(exact),
      plan_(plan),
      estimate_(plan.publish(error_estimate_output())) {
  plan.use_host_solver({key::ends.name, job.tolerance});
}

void HeldOutputs::solve(TileWork& tile) const {
  std::vector<double> point;
  LoadedSection<double> loaded;
  for (std::size_t row = 0; row < tile.rows(); ++row) {
    HeldRoot root{static_cast<Status>(tile[ColumnPlan::status()][row])};
    if (root.status == Status::ok) {
      tile.point(row).copy_to(point);
      member_.build(point, loaded);
      root =
          job_.solve({route_.program, route_.inputs(member_.form()), point, loaded, tile.worker()});
    }
    write(root, tile, row);
  }
}

void HeldOutputs::write(const HeldRoot& root, TileWork& tile, std::size_t row) const {
  const auto set = [&](int column, double value) { tile[exact_.output(column)][row] = value; };
  if (root.status != Status::ok) {
    // Without a root there are no minima either.
    const auto columns = static_cast<int>(sizes_of(plan_.kernels().front()).outputs);
    for (int column = 0; column < columns; ++column) set(column, not_a_number);
    for (const OutputColumn& output : plan_.outputs()) {
      if (output.type != Output::Type::real) tile[output.column][row] = 0;
    }
  }
  set(status_column, code(root.status));
  set(mode_column, root.shares.named.mode);
  set(ExactJob::strain, root.strain);
  set(ExactJob::half_waves, root.half_waves);
  set(ExactJob::naming_margin, root.shares.named.margin);
  tile[estimate_][row] = root.error_estimate;
  if (!job_.finds_shares) return;
  set(ExactJob::share(Space::local), root.shares.local);
  set(ExactJob::share(Space::distortional), root.shares.distortional);
  set(ExactJob::share(Space::overall), root.shares.overall);
}

}  // namespace bucklemap::detail
