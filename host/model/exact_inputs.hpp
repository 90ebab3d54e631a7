#pragma once

#include "host/section/member.hpp"
#include "host/section/route.hpp"

namespace bucklemap::detail {

/// Calls `set(column, value)` for each input of the exact kernel.
template <class Number, class Set>
void write_exact_inputs(const Member& member, const Route& route, std::span<const Number> point,
                        const LoadedSection<Number>& loaded, const Set& set) {
  const Section<Number>& section = loaded.section;
  const AreaMoments<Number>& moments = loaded.moments;
  const Number per_size = 1.0 / loaded.size;
  const Number per_peak = 1.0 / loaded.peak_stress;
  // Within a factor of two of the least second moment. A moment needs more stress than a thrust.
  const Number least = (moments.xx * moments.yy - square(moments.xy)) / (moments.xx + moments.yy);
  const double allowance = member.loading.kind() == Loading::Kind::uniform ? 1.0 : 3.0;
  set(ExactKernel::nu, point[member.nu]);
  set(ExactKernel::length, loaded.length * per_size);
  set(ExactKernel::m, member.m ? point[*member.m] : Number(1.0));
  set(ExactKernel::gyration2, allowance * least / moments.area * square(per_size));

  std::size_t column = ExactKernel::first_wall;
  for (const Stretch& stretch : route.stretches) {
    const auto& wall = section.walls[stretch.wall];
    const Vector2<Number> span = (per_size * (stretch.to - stretch.from)) * section.span(wall);
    const Number start = section.stress[wall.from] * per_peak;
    const Number rise = section.stress[wall.to] * per_peak - start;
    set(column + ExactKernel::dx, span.x);
    set(column + ExactKernel::dy, span.y);
    set(column + ExactKernel::thickness, wall.thickness * per_size);
    set(column + ExactKernel::start_stress, start + stretch.from * rise);
    set(column + ExactKernel::end_stress, start + stretch.to * rise);
    column += ExactKernel::wall_inputs;
  }
  for (const Support& spring : route.springs) {
    const Number stiffness = point[*spring.stiffness] / loaded.modulus;
    set(column++, spring.freedom == Freedom::rotation ? stiffness * square(per_size) : stiffness);
  }
}

ResultTable trace_buckled_shape(const Member& member, std::span<const double> point);

}  // namespace bucklemap::detail
