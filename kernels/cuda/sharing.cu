#include "kernels/cuda/each_index.cuh"
#include "kernels/cuda/sharing.hpp"

namespace bucklemap::detail {
namespace {

/// The longest and the shortest of a section's members. Each has its length in single precision in
/// its upper half, and its row in its lower half, so that they order as their lengths do.
struct MemberRange {
  static constexpr unsigned long long none = ~0ULL;
  unsigned long long longest = 0, shortest = none;
};

struct Sharers {
  TileView members;
  RowSections sections;
  MemberRange* ranges;

  __device__ double input(int column, unsigned long long row) const {
    return members.inputs[column * members.stride + static_cast<std::uint32_t>(row)];
  }
};

struct ClearRanges {
  MemberRange* ranges;

  __device__ void operator()(std::uint32_t section) const { ranges[section] = {}; }
};

/// It also tells each row where its curve will be.
struct FindRanges : Sharers {
  const double* traced;
  const double** curves;

  __device__ void operator()(std::uint32_t row) const {
    const std::uint64_t section = sections.of(row);
    curves[row] = traced + section;
    const double length = input(length_column, row);
    if (!is_finite(length)) return;
    const auto key =
        static_cast<unsigned long long>(__float_as_uint(static_cast<float>(length))) << 32U | row;
    atomicMax(&ranges[section].longest, key);
    atomicMin(&ranges[section].shortest, key);
  }
};

/// A section that has no sound member gets NaN, and so no curve.
struct LayOutOctaves : Sharers {
  double* inputs;
  int input_count;

  __device__ void operator()(std::uint32_t row) const {
    const MemberRange ends = ranges[row % sections.count];
    const auto of = [&](int column, unsigned long long member) {
      return ends.shortest != MemberRange::none ? input(column, member) : not_a_number;
    };
    write_octave(
        input_count, static_cast<int>(row / sections.count),
        {of(length_column, ends.shortest), of(length_column, ends.longest)},
        [&](int column) { return of(column, ends.longest); },
        [&](int column, double x) {
          inputs[column * sections.count * CurveLayout::octaves + row] = x;
        });
  }
};

}  // namespace

std::size_t sharing_bytes(const AnyKernel& kernel) {
  const std::optional<AnyKernel> tracer = curve_kernel_for(kernel);
  if (!tracer) return 0;
  const KernelSizes sizes = sizes_of(*tracer);
  const std::size_t of_section =
      sizeof(MemberRange) + CurveLayout::octaves * (sizes.inputs + sizes.outputs) * sizeof(double);
  return sizeof(double*) + of_section / fewest_sharers(kernel) + 1;
}

void queue_sharing(const Queue& queue, const AnyKernel& kernel, int team,
                   const RowSections& sections, MemoryParts memory, TileView& tile) {
  const std::optional<AnyKernel> tracer = curve_kernel_for(kernel);
  // A launch with teams leaves the device partly idle, so less work would not shorten it.
  if (!tracer || team > 1 || tile.rows < fewest_sharers(kernel) * sections.count) return;
  const KernelSizes sizes = sizes_of(*tracer);
  const std::size_t rows = sections.count * CurveLayout::octaves;
  const Sharers sharers{tile, sections, memory.take<MemberRange>(sections.count)};
  auto* const curves = memory.take<const double*>(tile.rows);
  auto* const inputs = memory.take<double>(sizes.inputs * rows);
  auto* const outputs = memory.take<double>(sizes.outputs * rows);

  queue_each(sections.count, ClearRanges{sharers.ranges}, queue.stream());
  queue_each(tile.rows, FindRanges{sharers, outputs + first_result_column * rows, curves},
             queue.stream());
  queue_each(rows, LayOutOctaves{sharers, inputs, static_cast<int>(sizes.inputs)}, queue.stream());
  queue_kernel(*tracer, {inputs, outputs, rows, rows, tile.scratch}, Spread::on(queue, rows, 1));
  tile.curves = curves;
  tile.curve_stride = sections.count;
}

}  // namespace bucklemap::detail
