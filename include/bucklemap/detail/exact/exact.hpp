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
    std::array<Target<typename Point::Real>, 3> roots;
    solve(point, roots);
    for (int root = has_length ? 0 : 1; directions > 0 && root < (finds_minima ? 3 : 1); ++root) {
      differentiate(point, root, roots[root]);
    }
  }

 private:
  /// A root to differentiate, at θ = `waves` π / length + `theta`. At a minimum over θ, the change
  /// of θ does not matter.
  template <class Real>
  struct Target {
    Real load, waves, theta;
    Mask<Real> exists;
  };

  template <class Point, class Real>
  BUCKLEMAP_OUTLINE void solve(Point& point, std::array<Target<Real>, 3>& roots) const {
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

    const auto target = [&out](const SignatureMinimum<Real>& minimum) {
      return Target<Real>{minimum.strain, Real(0.0), pi / minimum.half_wave,
                          out.ok && is_finite(minimum.strain)};
    };
    roots = {{{member.root.value, member.half_waves, Real(0.0), out.ok},
              target(signature.local),
              target(signature.distortional)}};
  }

  /// Loads the section with its derivatives in one direction or, for −1, varies the load alone.
  template <class Point, class Scratch, class Real>
  BUCKLEMAP_OUTLINE Trial<Dual<Real>> vary(const Point& point, const Workspace<Scratch>& space,
                                           const Target<Real>& root, int direction) const {
    using Number = Dual<Real>;
    const auto constant = [&root](const Real& x, double harmless) {
      return Number::variable(select(root.exists, x, Real(harmless)), -1);
    };
    const auto input = [&](int column, double harmless) {
      Number x = constant(point.input(column), harmless);
      if (direction >= 0)
        x.slopes[0] =
            select(root.exists, point.input(column + (direction + 1) * value_count()), Real(0.0));
      return x;
    };
    load_section(space, input);
    Trial<Number> trial(input(nu, 0),
                        Wave<Number>::of(constant(root.waves * pi, 0) / input(length, 1) +
                                         constant(root.theta, 1)));
    // Just below the root, since a buckle that is all in one part makes a pivot vanish at it.
    trial.strain = Number::variable(select(root.exists, root.load * (1.0 - 1e-10), Real(0.0)),
                                    direction < 0 ? 0 : -1);
    return trial;
  }

  template <class Point, class Real>
  BUCKLEMAP_OUTLINE void differentiate(Point& point, int index, const Target<Real>& root) const {
    const Workspace<DualScratch<decltype(point.scratch())>> space{{point.scratch(), plan().size},
                                                                  WorkspacePlan(program, 0)};
    RootDerivative<Real> derivative;
    BUCKLEMAP_KEEP_LOOP
    for (int direction = -1; direction < directions; ++direction) {
      const auto probe = probe_section(program, space, vary(point, space, root, direction));
      if (direction < 0) {
        derivative.set_load_slope(probe);
      } else {
        point.output(slope_column(index, direction),
                     select(root.exists, derivative.along(probe), Real(not_a_number)));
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
      space.memory.write(space.plan.springs + i, input(first_spring() + i, 0));
    }
  }
};

}  // namespace bucklemap::detail
