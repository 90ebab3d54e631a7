#include "host/run/reduce/reducing_pool.hpp"

#include <bit>

namespace bucklemap::detail {

std::size_t ReducingPool::part_variants() const {
  if (given_variants_ > 0) return given_variants_;
  const Model& model = *plan_.study.model;
  const std::size_t of_a_core = model.traits().tile_points;
  // On a CPU, each value of an axis along which roots are shared gets a tile of some size. On a GPU
  // a part is long beside its tables and its waits.
  const std::size_t wanted =
      backend_.devices().empty()
          ? std::max({8 * of_a_core, model.traits().best_tile_points(),
                      std::min<std::size_t>(256 * PartSolver::sharing_variants(plan_), 1U << 20U)})
          : backend_.tile_points(of_a_core) * std::clamp<std::size_t>(of_a_core / 128, 1, 64);
  const std::uint64_t share = plan_.solved_points() / backend_.worker_count() + 1;
  return std::min(wanted, std::max(share, of_a_core));
}

std::optional<ReducingPool::Share> ReducingPool::take() {
  const std::scoped_lock lock(mutex_);
  if (const auto part = open_ ? open_->take() : std::nullopt) return Share{*part, open_};
  open_.reset();

  const std::size_t variants = part_variants();
  const Tile tile = exchange_.claim(std::max<std::uint64_t>(variants / reduction_.variants, 1));
  if (tile.count == 0) return {};
  // A device finds a percentile only if it has the whole group.
  const bool stays_whole = !reduction_.ranks.empty() && !backend_.devices().empty() &&
                           plan_.study.model->traits().on_device;
  if (tile.count > 1 || reduction_.variants <= variants || stays_whole)
    return Share{{tile.first * reduction_.variants, tile.count, reduction_.variants}, nullptr};
  open_ = std::make_shared<OpenGroup>(reduction_, tile.first, std::bit_floor(variants));
  return Share{*open_->take(), open_};
}

void ReducingPool::work(int worker, const std::atomic<bool>& stop) {
  const Model& model = *plan_.study.model;
  PartSolver solver(plan_, backend_.make_worker(worker),
                    std::max(backend_.tile_points(model.traits().tile_points),
                             model.traits().best_tile_points()));
  PackedTile packed(plan_.layout);
  const auto deliver = [&](const Part& part, const Summaries& summaries) {
    packed.resize({part.first / reduction_.variants, part.groups});
    exchange_.deliver(packed, pack_summaries(plan_, summaries, packed));
  };
  while (!stop) {
    const std::optional<Share> share = take();
    if (!share) return;
    const auto& [part, group] = *share;
    if (!group) {
      deliver(part, solver.solve(part));
    } else if (const std::optional<Summaries> whole = group->solve(part, solver)) {
      deliver(part, *whole);
    }
    exchange_.count_variants(part.groups * part.variants);
  }
}

}  // namespace bucklemap::detail
