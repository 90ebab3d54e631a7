#pragma once

#include <bucklemap/detail/exact/mode_name.hpp>
#include <bucklemap/detail/exact/section_columns.hpp>
#include <bucklemap/detail/kernel.hpp>

namespace bucklemap::detail {

/// What the exact kernel is asked for, and the columns that this takes. Each root is a strain: the
/// peak compressive stress over E.
struct ExactJob {
  /// Then those of `section()`. All come again as derivatives, for each of `directions`.
  enum Input : unsigned char { length, m, gyration2, own_inputs };
  /// Then each `slope`.
  enum Output : unsigned char {
    strain = first_result_column,
    half_waves,
    naming_margin,
    local_strain,
    local_half_wave,
    distortional_strain,
    distortional_half_wave,
    own_outputs
  };
  /// The roots that have derivatives.
  enum class Target : unsigned char { member, local, distortional };

  Program program;
  double tolerance = 1e-12;
  bool has_length = true;
  bool names_mode = true;
  bool finds_minima = false;
  int directions = 0;

  BUCKLEMAP_INLINE SectionColumns section() const { return {program, own_inputs}; }

  BUCKLEMAP_INLINE int input_slope(int column, int direction) const {
    return column + (direction + 1) * section().end();
  }
  BUCKLEMAP_INLINE int slope(Target target, int direction) const {
    return own_outputs + static_cast<int>(target) * directions + direction;
  }

  BUCKLEMAP_INLINE WorkspacePlan plan() const { return {program, ModeNamer<double>::segments}; }
  BUCKLEMAP_INLINE WorkspacePlan dual_plan() const { return {program, 0}; }

  BUCKLEMAP_INLINE int input_count() const { return input_slope(0, directions); }
  BUCKLEMAP_INLINE int output_count() const {
    return slope(finds_minima ? Target::distortional : Target::member, directions);
  }
  BUCKLEMAP_INLINE int scratch_count() const {
    return plan().size() + (directions > 0 ? 2 * dual_plan().size() : 0);
  }
};

}  // namespace bucklemap::detail
