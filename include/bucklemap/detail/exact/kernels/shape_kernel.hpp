#pragma once

#include <bucklemap/detail/exact/condensation/section_columns.hpp>
#include <bucklemap/detail/exact/modes/buckled_shape.hpp>
#include <bucklemap/detail/kernel.hpp>

namespace bucklemap::detail {

/// The buckled shape at a root that the exact kernel has found. The program has no symmetry.
struct ShapeKernel {
  /// Then those of `section()`.
  enum Input : unsigned char { theta, strain, own_inputs };

  Program program;
  /// To each wall.
  int segments = 16;

  BUCKLEMAP_INLINE SectionColumns section() const { return {program, own_inputs}; }
  /// A station is an end of a segment, counted the way that the program crosses the wall.
  BUCKLEMAP_INLINE int movement(int wall, int station, Freedom freedom) const {
    return first_result_column + 4 * (wall * (segments + 1) + station) + static_cast<int>(freedom);
  }

  BUCKLEMAP_INLINE int input_count() const { return section().end(); }
  BUCKLEMAP_INLINE int output_count() const { return movement(program.walls, 0, Freedom::axial); }
  BUCKLEMAP_INLINE int scratch_count() const { return WorkspacePlan(program, segments).size(); }

  template <class Point>
  BUCKLEMAP_OUTLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(theta)) && is_finite(point.input(strain));
    const auto input = [&](int column, double harmless) {
      return select(valid, point.input(column), Real(harmless));
    };
    const Workspace space(point.scratch(), WorkspacePlan(program, segments));
    section().place(space, input);
    const Trial<Real> trial(Wave<Real>::of(input(theta, 1)), just_below(input(strain, 0)));
    Writer<Point> writer{*this, {point, status_of<Real>(valid, valid), Real(code(Mode::none))}};
    trace_shape(program, space, trial, segments, writer);
  }

 private:
  template <class Point>
  struct Writer {
    using Real = typename Point::Real;
    const ShapeKernel& kernel;
    Outputs<Point> out;

    BUCKLEMAP_INLINE void start(const Mask<Real>& /*symmetric*/) const {}

    BUCKLEMAP_INLINE void operator()(const Wall<Real>& wall,
                                     const ShapeSample<Real>& sample) const {
      const auto write = [&](Freedom freedom, const Real& value) {
        out.real(kernel.movement(sample.wall, sample.station, freedom), value);
      };
      const Vector2<Real> move = sample.displacement.in_plane().turned(wall.direction);
      write(Freedom::axial, sample.displacement.axial());
      write(Freedom::x, move.x);
      write(Freedom::y, move.y);
      write(Freedom::rotation, sample.displacement.slope());
    }
  };
};

}  // namespace bucklemap::detail
