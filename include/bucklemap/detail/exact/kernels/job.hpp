#pragma once

#include <bucklemap/detail/exact/condensation/section_columns.hpp>
#include <bucklemap/detail/exact/search/section_problem.hpp>
#include <bucklemap/detail/kernel.hpp>

namespace bucklemap::detail {

/// What the exact kernel is asked for, and the columns that this takes. Each root is a strain: the
/// peak compressive stress over E.
struct ExactJob {
  /// Then those of `section()`. All come again as derivatives, for each of `directions`.
  enum Input : unsigned char { length, m, gyration2, prestrain, own_inputs };
  /// Then each `share`, `minimum`, `slope`, `higher` root and `vibration` that is asked for.
  enum Output : unsigned char {
    strain = first_result_column,
    half_waves,
    naming_margin,
    own_outputs
  };
  /// The roots that have derivatives.
  enum class Target : unsigned char { member, local, distortional };
  /// The pure ones are NaN but for `for_design`.
  enum class MinimumOutput : unsigned char {
    strain,
    half_wave,
    source,
    pure_strain,
    pure_half_wave,
    count
  };
  /// The value of a vibration is its circular frequency, and it has no mode.
  enum class RootOutput : unsigned char { value, half_waves, mode, count };
  enum class Minima : unsigned char { none, of_the_curve, for_design };

  Program program;
  double tolerance = 1e-12;
  bool has_length = true;
  bool names_mode = true;
  /// The member's root is sought in this space.
  Space space = Space::whole;
  bool finds_shares = false;
  /// Whether those are the mean over buckles that tie, which a design can interpolate.
  bool averages_shares = false;
  Minima minima = Minima::none;
  int directions = 0;
  /// How many of the member's lowest to find, of buckling and of vibration.
  int roots = 1;
  bool vibrates = false;
  /// Whether the guide may steer a search. Without it, every trial is exact.
  bool is_guided = true;
  /// Without this, a section on which the guide fails is left as `no_root`, and not searched again.
  bool searches_again = true;
  /// Whether the member's m may be sought, under a stress that may vary across a wall.
  bool seeks_graded_waves = false;

  /// Whether the member's buckle is named, or has its shares found.
  BUCKLEMAP_INLINE bool describes_buckle() const { return names_mode || finds_shares; }
  BUCKLEMAP_INLINE double root_tolerance() const {
    return describes_buckle() ? min(tolerance, naming_tolerance) : tolerance;
  }

  /// A varying stress makes exact trials dear, and lips give the governing m rivals. Elsewhere the
  /// guide would not repay its making.
  BUCKLEMAP_INLINE bool guides_waves() const {
    return is_guided && has_length && seeks_graded_waves && program.walls > 3;
  }
  BUCKLEMAP_INLINE bool uses_guide() const {
    return guides_waves() || (is_guided && minima != Minima::none);
  }

  BUCKLEMAP_INLINE SectionColumns section() const { return {program, own_inputs}; }
  BUCKLEMAP_INLINE int input_slope(int column, int direction) const {
    return column + (direction + 1) * section().end();
  }

  BUCKLEMAP_INLINE static int share(Space of) {
    return own_outputs + static_cast<int>(of) - static_cast<int>(Space::local);
  }
  BUCKLEMAP_INLINE int minimum(Target target, MinimumOutput output) const {
    const int first = finds_shares ? share(Space::overall) + 1 : int{own_outputs};
    return first + (target == Target::local ? 0 : static_cast<int>(MinimumOutput::count)) +
           static_cast<int>(output);
  }
  BUCKLEMAP_INLINE int slope(Target target, int direction) const {
    const int first = minima == Minima::none ? minimum(Target::local, MinimumOutput::strain)
                                             : minimum(Target::distortional, MinimumOutput::count);
    return first + static_cast<int>(target) * directions + direction;
  }

  /// `place` counts from 0 for the lowest, which is not among the higher ones.
  BUCKLEMAP_INLINE int higher(int place, RootOutput output) const {
    const int first =
        slope(minima == Minima::none ? Target::member : Target::distortional, directions);
    return first + (place - 1) * static_cast<int>(RootOutput::count) + static_cast<int>(output);
  }
  BUCKLEMAP_INLINE int vibration(int place, RootOutput output) const {
    return higher(roots, RootOutput::value) + place * static_cast<int>(RootOutput::mode) +
           static_cast<int>(output);
  }

  BUCKLEMAP_INLINE WorkspacePlan plan() const { return {program, ModeNamer<double>::segments}; }

  BUCKLEMAP_INLINE int input_count() const { return input_slope(0, directions); }
  BUCKLEMAP_INLINE int output_count() const {
    return vibration(vibrates ? roots : 0, RootOutput::value);
  }
  BUCKLEMAP_INLINE GuidePlan guide_plan() const {
    const bool has_duals = directions > 0 || space != Space::whole || minima == Minima::for_design;
    return {program, has_duals ? size_with_duals(program, plan()) : plan().size()};
  }
  BUCKLEMAP_INLINE int scratch_count() const {
    return uses_guide() ? guide_plan().end() : guide_plan().section.first;
  }

  /// Places a point's section in its scratch space. A lane that is not `valid` gets a harmless one.
  template <class Point, class Real = typename Point::Real>
  BUCKLEMAP_INLINE auto problem_of(const Point& point, const Mask<Real>& valid) const {
    const auto input = [&](int column, double harmless) {
      return select(valid, point.input(column), Real(harmless));
    };
    const SectionProblem<decltype(point.scratch())> problem{
        program,          {point.scratch(), plan()}, input(section().nu(), 0),
        input(length, 1), input(gyration2, 1),       {{point.scratch(), guide_plan()}, {}}};
    section().place(problem.space, input);
    if (uses_guide()) prepare_guide(program, problem.space, problem.guide.space);
    return problem;
  }
};

}  // namespace bucklemap::detail
