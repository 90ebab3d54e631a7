#pragma once

// A kernel is a small, trivially copyable type with
//   input_count(), output_count()   its numbers of columns
//   scratch_count()                 the values that it may keep in point.scratch()
//   operator()(point)               reads point.input(i), and calls point.output(i, value)
// where `Point::Real` is a double or a pack. Its first two outputs are the status and the mode.

#include <bucklemap/detail/numeric/real.hpp>
#include <bucklemap/outcome.hpp>

namespace bucklemap::detail {

inline constexpr int status_column = 0;
inline constexpr int mode_column = 1;

/// Writes one point's outputs so that a point without a result never carries a number.
template <class Point>
struct Outputs {
  using Real = typename Point::Real;
  Point& point;
  Mask<Real> ok;

  BUCKLEMAP_INLINE Outputs(Point& target, const Real& status, const Real& mode)
      : point(target), ok(status < 0.5) {
    point.output(status_column, status);
    point.output(mode_column, select(ok, mode, Real(code(Mode::none))));
  }

  BUCKLEMAP_INLINE void real(int column, const Real& value) const {
    point.output(column, select(ok, value, Real(not_a_number)));
  }

  BUCKLEMAP_INLINE void whole(int column, const Real& value) const {
    point.output(column, select(ok, value, Real(0.0)));
  }
};

template <class Real>
BUCKLEMAP_INLINE Real status_of(const Mask<Real>& valid, const Mask<Real>& found) {
  return select(valid, select(found, Real(code(Status::ok)), Real(code(Status::no_root))),
                Real(code(Status::bad_input)));
}

}  // namespace bucklemap::detail
