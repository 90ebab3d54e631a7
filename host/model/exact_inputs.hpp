#pragma once

#include <bucklemap/detail/exact/job.hpp>

#include "host/section/member.hpp"
#include "host/section/route.hpp"

namespace bucklemap::detail {

/// Calls `set(column, value)` for each of `columns`.
template <class Number, class Set>
void write_section(const SectionColumns& columns, const Member& member, const Route& route,
                   std::span<const Number> point, const LoadedSection<Number>& loaded,
                   const Set& set) {
  const Section<Number>& section = loaded.section;
  const Number per_size = 1.0 / loaded.size;
  const Number per_peak = 1.0 / loaded.peak_stress;
  set(columns.nu(), point[member.nu]);
  for (int i = 0; i < route.program.walls; ++i) {
    const Stretch& stretch = route.stretches[i];
    const auto& wall = section.walls[stretch.wall];
    const Vector2<Number> span = (per_size * (stretch.to - stretch.from)) * section.span(wall);
    const Number start = section.stress[wall.from] * per_peak;
    const Number rise = section.stress[wall.to] * per_peak - start;
    set(columns.wall(i, SectionColumns::dx), span.x);
    set(columns.wall(i, SectionColumns::dy), span.y);
    set(columns.wall(i, SectionColumns::thickness), wall.thickness * per_size);
    set(columns.wall(i, SectionColumns::start_stress), start + stretch.from * rise);
    set(columns.wall(i, SectionColumns::end_stress), start + stretch.to * rise);
  }
  for (int i = 0; i < route.program.springs; ++i) {
    const Support& spring = route.springs[i];
    const Number stiffness = point[*spring.stiffness] / loaded.modulus;
    set(columns.spring(i),
        spring.freedom == Freedom::rotation ? stiffness * square(per_size) : stiffness);
  }
}

/// The same for each input of the exact kernel.
template <class Number, class Set>
void write_exact_inputs(const ExactJob& job, const Member& member, const Route& route,
                        std::span<const Number> point, const LoadedSection<Number>& loaded,
                        const Set& set) {
  const AreaMoments<Number>& moments = loaded.moments;
  const Number per_size = 1.0 / loaded.size;
  // Within a factor of two of the least second moment. A moment needs more stress than a thrust.
  const Number least = (moments.xx * moments.yy - square(moments.xy)) / (moments.xx + moments.yy);
  const double allowance = member.loading.kind() == Loading::Kind::uniform ? 1.0 : 3.0;
  set(ExactJob::length, loaded.length * per_size);
  set(ExactJob::m, member.m ? point[*member.m] : Number(1.0));
  set(ExactJob::gyration2, allowance * least / moments.area * square(per_size));
  write_section(job.section(), member, route, point, loaded, set);
}

}  // namespace bucklemap::detail
