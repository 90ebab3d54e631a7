#pragma once

#include "host/model/tile_work.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

/// For the work on one point.
inline std::unique_ptr<Worker> scalar_worker() {
  return make_cpu_backend("scalar", 1)->make_worker(0);
}

/// Throws unless the status is `ok`. `lacking` is what there would otherwise be.
inline void require_ok(Status status, std::string_view lacking) {
  if (status == Status::ok) return;
  throw std::runtime_error(
      fmt::format("this point has the status {}, and so no {}.", name(status), lacking));
}

/// A tile of one point, in scalar code.
class PointWork {
 public:
  explicit PointWork(const ColumnPlan& plan) : tile_(plan, scalar_worker()) {
    tile_.parameters.resize(0, 1);
    tile_.begin();
  }

  /// A function of a column and a value, which sets that input.
  auto setter(Launch launch) {
    return [this, launch](int column, double value) { tile_[launch.input(column)][0] = value; };
  }

  /// As `require_ok`.
  void run(Launch launch, std::string_view lacking) {
    tile_.run(launch);
    require_ok(static_cast<Status>(output(launch, status_column)), lacking);
  }

  double output(Launch launch, int column) const { return tile_[launch.output(column)][0]; }

 private:
  TileWork tile_;
};

}  // namespace bucklemap::detail
