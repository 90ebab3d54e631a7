#pragma once

#include <bucklemap/detail/exact/job.hpp>

#include "host/section/member.hpp"
#include "host/section/route.hpp"

namespace bucklemap::detail {

/// The point at this fraction of the width of a stretch's wall.
template <class Number>
Vector2<Number> place_on(const Section<Number>& section, const Stretch& stretch, double along) {
  const auto& wall = section.walls[stretch.wall];
  return section.nodes[wall.from].plus(Number(along), section.span(wall));
}

/// Each flat's width, and the force and the moment of a unit load spread over it.
template <class Number, class Set>
void write_flats(const SectionColumns& columns, const Route& route,
                 const LoadedSection<Number>& loaded, const Set& set) {
  const AreaMoments<Number>& moments = loaded.moments;
  const Number gyration = sqrt((moments.xx + moments.yy) / moments.area);
  for (int flat = 0; flat < route.program.flats; ++flat) {
    Number width(0.0);
    Number moment(0.0);
    Vector2<Number> force{width, width};
    for (int i = 0; i < route.program.walls; ++i) {
      if (route.program.flat_of.at(i) != flat) continue;
      const Stretch& stretch = route.stretches[i];
      const Vector2<Number> start = place_on(loaded.section, stretch, stretch.from);
      Vector2<Number> span = place_on(loaded.section, stretch, stretch.to) - start;
      if (!(dot(span, span) > square(2e-10 * loaded.size))) continue;
      if (dot(span, force) < 0.0) span = Number(-1.0) * span;
      width = width + sqrt(dot(span, span));
      force = force + span;
      moment = moment + cross(start - moments.centroid, span);
    }
    const Number per_width = width > 0.0 ? 1.0 / width : Number(0.0);
    set(columns.flat(flat, SectionColumns::inverse_width), per_width * loaded.size);
    set(columns.flat(flat, SectionColumns::force_x), per_width * force.x);
    set(columns.flat(flat, SectionColumns::force_y), per_width * force.y);
    set(columns.flat(flat, SectionColumns::arm), per_width * moment / gyration);
  }
}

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
  for (int i = 0; i < route.program.gaps; ++i) {
    const Stretch& last = route.stretches.back();
    const Vector2<Number> span =
        per_size * (place_on(section, last, last.to) - section.nodes[route.gaps[i]]);
    set(columns.gap(i, 0), span.x);
    set(columns.gap(i, 1), span.y);
  }
  write_flats(columns, route, loaded, set);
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
