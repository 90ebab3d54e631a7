#pragma once

#include <bucklemap/detail/exact/gradient.hpp>
#include <bucklemap/detail/exact/signature.hpp>
#include <bucklemap/detail/kernel.hpp>

namespace bucklemap::detail {

/// The exact method. Lengths are in section sizes, stiffnesses are over E, stresses are shares of
/// the peak compression, and each root is that peak over E.
struct ExactKernel {
  /// Then a `WallInput` for each wall in the program's order, then each spring. A `nu` of NaN marks
  /// bad input. All of these come again as derivatives, for each of `directions`.
  enum Input : unsigned char { nu, length, m, gyration2, first_wall };
  enum WallInput : unsigned char { dx, dy, thickness, start_stress, end_stress, wall_inputs };
  /// Then either the four freedoms at each station of each wall, with `shape_segments`, or the
  /// derivatives of the three strains in each direction.
  enum Output : unsigned char {
    strain = 2,
    half_waves,
    naming_margin,
    local_strain,
    local_half_wave,
    distortional_strain,
    distortional_half_wave,
    first_station
  };

  Program program;
  double tolerance = 1e-12;
  bool has_length = true;
  bool names_mode = true;
  bool finds_minima = false;
  int shape_segments = 0;
  int directions = 0;

  BUCKLEMAP_INLINE int first_spring() const { return first_wall + wall_inputs * program.walls; }
  BUCKLEMAP_INLINE int station_column(int wall, int station) const {
    return first_station + 4 * (wall * (shape_segments + 1) + station);
  }
  BUCKLEMAP_INLINE WorkspacePlan plan() const {
    return {program, shape_segments > 2 ? shape_segments : 2};
  }

  /// `root` is 0 for the member, 1 for the local minimum and 2 for the distortional one.
  BUCKLEMAP_INLINE int slope_column(int root, int direction) const {
    return first_station + root * directions + direction;
  }

  BUCKLEMAP_INLINE int value_count() const { return first_spring() + program.springs; }
  BUCKLEMAP_INLINE int input_count() const { return value_count() * (1 + directions); }
  BUCKLEMAP_INLINE int output_count() const {
    return shape_segments > 0 ? station_column(program.walls, 0)
                              : slope_column(finds_minima ? 3 : 1, 0);
  }
  BUCKLEMAP_INLINE int scratch_count() const {
    return plan().size + (directions > 0 ? 2 * WorkspacePlan(program, 0).size : 0);
  }

  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(nu));
    const auto input = [&](int column, double harmless) {
      return select(valid, point.input(column), Real(harmless));
    };
    const SectionModel<decltype(point.scratch())> model{
        program, {point.scratch(), plan()}, input(nu, 0), input(length, 1), input(gyration2, 1)};
    load_section(model.space, input);

    WaveRoot<Real> member{{Real(not_a_number), Real(0.0), valid}, Real(0.0)};
    NamedMode<Real> named{Real(code(Mode::none)), Real(0.0)};
    if (has_length) {
      member = solve_waves(model, input(m, 1), tolerance, valid);
      const Real theta2 = square(model.theta(member.half_waves));
      if (names_mode) named = model.name_mode(theta2, member.root);
      if (shape_segments > 0) {
        ShapeWriter<Point> writer{*this, point};
        trace_shape(program, model.space, model.just_below(theta2, member.root), shape_segments,
                    writer);
      }
    }
    Signature<Real> signature{{}, {}, valid};
    if (finds_minima) signature = SignatureSearch(model, tolerance, valid).run();

    const Real status = status_of<Real>(valid, member.root.found && signature.found);
    const auto too_high = status < 0.5 && member.root.value >= strain_limit;
    const Outputs out(point, select(too_high, Real(code(Status::above_limit)), status), named.mode);
    out.real(strain, member.root.value);
    out.whole(half_waves, member.half_waves);
    out.real(naming_margin, named.margin);
    const auto or_missing = [](const Real& x) {
      return select(is_finite(x), x, Real(not_a_number));
    };
    out.real(local_strain, or_missing(signature.local.strain));
    out.real(local_half_wave, signature.local.half_wave);
    out.real(distortional_strain, or_missing(signature.distortional.strain));
    out.real(distortional_half_wave, signature.distortional.half_wave);
    if (directions == 0) return;

    if (has_length)
      differentiate(point, 0, out.ok, member.root.value, member.half_waves, Real(0.0));
    for (int root = 1; finds_minima && root < 3; ++root) {
      const SignatureMinimum<Real>& minimum = root == 1 ? signature.local : signature.distortional;
      differentiate(point, root, out.ok && is_finite(minimum.strain), minimum.strain, Real(0.0),
                    pi / minimum.half_wave);
    }
  }

 private:
  /// At θ = `waves` π / length + `theta`. At a minimum over θ, θ's own change does not matter.
  template <class Point, class Real>
  BUCKLEMAP_OUTLINE void differentiate(Point& point, int root, const Mask<Real>& lanes,
                                       const Real& load, const Real& waves,
                                       const Real& theta) const {
    using Number = Dual<Real>;
    using Scratch = DualScratch<decltype(point.scratch())>;
    const Workspace<Scratch> space{{point.scratch(), plan().size}, WorkspacePlan(program, 0)};
    const auto constant = [&lanes](const Real& x, double harmless) {
      return Number::variable(select(lanes, x, Real(harmless)), -1);
    };
    RootDerivative<Real> derivative;
    BUCKLEMAP_KEEP_LOOP
    for (int direction = -1; direction < directions; ++direction) {
      const auto input = [&](int column, double harmless) {
        Number x = constant(point.input(column), harmless);
        if (direction >= 0)
          x.slopes[0] =
              select(lanes, point.input(column + (direction + 1) * value_count()), Real(0.0));
        return x;
      };
      load_section(space, input);
      Trial<Number> trial(
          input(nu, 0),
          Wave<Number>::of(constant(waves * pi, 0) / input(length, 1) + constant(theta, 1)));
      // Just below the root, since a buckle that is all in one part makes a pivot vanish at it.
      trial.strain =
          Number::variable(select(lanes, load * (1.0 - 1e-10), Real(0.0)), direction < 0 ? 0 : -1);
      const SectionProbe<Number> probe = probe_section(program, space, trial);
      if (direction < 0) {
        derivative.set_load_slope(probe);
      } else {
        point.output(slope_column(root, direction),
                     select(lanes, derivative.along(probe), Real(not_a_number)));
      }
    }
  }

  template <class Point>
  struct ShapeWriter {
    using Real = typename Point::Real;
    const ExactKernel& kernel;
    Point& point;

    BUCKLEMAP_INLINE void start(const Mask<Real>& /*symmetric*/) const {}

    BUCKLEMAP_INLINE void operator()(const Wall<Real>& wall,
                                     const ShapeSample<Real>& sample) const {
      const int column = kernel.station_column(sample.wall, sample.station);
      const Vector2<Real> move = sample.displacement.in_plane().turned(wall.direction);
      point.output(column, sample.displacement.membrane.x);
      point.output(column + 1, move.x);
      point.output(column + 2, move.y);
      point.output(column + 3, sample.displacement.bending.y);
    }
  };

  template <class Memory, class Read>
  BUCKLEMAP_OUTLINE void load_section(const Workspace<Memory>& space, const Read& input) const {
    using Real = typename Memory::Real;
    for (int i = 0; i < program.walls; ++i) {
      const int first = first_wall + wall_inputs * i;
      const Vector2<Real> span{input(first + dx, 1), input(first + dy, 0)};
      const Real width = sqrt(dot(span, span));
      const Real inverse_width = 1.0 / width;
      const Real t = input(first + thickness, 1);
      const Real start = input(first + start_stress, 1);
      const Real rise = input(first + end_stress, 1) - start;
      // A wall of no width, such as a zero lip, is stepped over.
      const Mask<Real> exists = width > 1e-10;
      space.set_wall(i, {select(exists, width, Real(0.0)),
                         {select(exists, span.x * inverse_width, Real(1.0)),
                          select(exists, span.y * inverse_width, Real(0.0))},
                         t,
                         1.0 / t,
                         start,
                         select(exceeds(rise, 1e-14), rise, Real(0.0))});
    }
    for (int i = 0; i < program.springs; ++i) {
      space.memory.store(space.plan.springs + i, input(first_spring() + i, 0));
    }
  }
};

}  // namespace bucklemap::detail
