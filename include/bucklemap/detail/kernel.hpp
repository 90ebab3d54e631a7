#pragma once

#include <concepts>

#include <bucklemap/detail/numeric/real.hpp>
#include <bucklemap/outcome.hpp>

namespace bucklemap::detail {

/// All that a kernel may ask of a point. It is never defined. A real one has a `Real` of its own,
/// which may be a pack of several points.
struct AnyPoint {
  using Real = double;
  struct Scratch {
    using Real = double;
    Real read(int index) const;
    void write(int index, const Real& value) const;
  };

  Real input(int column) const;
  void output(int column, const Real& value) const;
  Scratch scratch() const;

  /// Reads the signature curve that the point shares with others of its section.
  struct Curve {
    Real operator()(int octave, int entry) const;
  };
  /// Where this is true, some lanes may still have no curve. They read zeros.
  bool has_curve() const;
  Curve curve() const;
};

/// Solves a point from columns of numbers into others. It is copied to a GPU byte for byte. NaN in
/// all its inputs is bad input, and its first two outputs are the status and the mode.
template <class Type>
concept Kernel = std::is_trivially_copyable_v<Type> && requires(const Type kernel, AnyPoint point) {
  { kernel.input_count() } -> std::same_as<int>;
  { kernel.output_count() } -> std::same_as<int>;
  { kernel.scratch_count() } -> std::same_as<int>;
  { kernel(point) } -> std::same_as<void>;
};

inline constexpr int status_column = 0;
inline constexpr int mode_column = 1;
inline constexpr int first_result_column = 2;

/// Processors differ in the NaN that they make, so any is replaced by the one.
template <class Real>
BUCKLEMAP_INLINE Real number_or_nan(const Mask<Real>& wanted, const Real& value) {
  return select(wanted && value <= infinity, value, Real(not_a_number));
}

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
    point.output(column, number_or_nan(ok, value));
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
