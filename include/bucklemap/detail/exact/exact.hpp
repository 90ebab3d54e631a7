#pragma once

#include <bucklemap/detail/exact/gradient.hpp>
#include <bucklemap/detail/exact/signature.hpp>

namespace bucklemap::detail {

/// The exact method: a member's lowest root, and the minima of its section's signature curve.
struct ExactKernel : ExactJob {
  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    Solved<typename Point::Real> roots;
    solve(point, roots);
    if (directions == 0) return;
    if (has_length) differentiate(*this, point, Target::member, roots.member);
    if (!finds_minima) return;
    differentiate(*this, point, Target::local, roots.local);
    differentiate(*this, point, Target::distortional, roots.distortional);
  }

 private:
  template <class Real>
  struct Solved {
    SolvedRoot<Real> member, local, distortional;
  };

  template <class Point, class Real>
  BUCKLEMAP_OUTLINE void solve(Point& point, Solved<Real>& roots) const {
    const Mask<Real> valid = is_finite(point.input(length));
    const auto input = [&](int column, double harmless) {
      return select(valid, point.input(column), Real(harmless));
    };
    const SectionProblem<decltype(point.scratch())> problem{program,
                                                            {point.scratch(), plan()},
                                                            input(section().nu(), 0),
                                                            input(length, 1),
                                                            input(gyration2, 1)};
    section().place(problem.space, input);

    WaveRoot<Real> member{{Real(not_a_number), Real(0.0), valid}, Real(0.0)};
    NamedMode<Real> named{Real(code(Mode::none)), Real(0.0)};
    if (has_length) {
      member = solve_waves(problem, input(m, 1), tolerance, valid);
      if (names_mode)
        named = problem.name_mode(square(problem.theta(member.half_waves)), member.root);
    }
    Signature<Real> signature{.found = valid};
    if (finds_minima) signature = SignatureSearch(problem, tolerance, valid).run();

    const Mask<Real> too_high = member.root.value >= strain_limit;
    const Real status = status_of<Real>(
        valid, member.root.found && signature.found && (too_high || is_finite(named.margin)));
    const Outputs out(point,
                      select(status < 0.5 && too_high, Real(code(Status::above_limit)), status),
                      named.mode);
    out.real(strain, member.root.value);
    out.whole(half_waves, member.half_waves);
    out.real(naming_margin, named.margin);
    const auto minimum = [&out](const CurvePoint<Real>& lowest, int strain_column,
                                int wave_column) {
      const Mask<Real> exists = out.ok && is_finite(lowest.load);
      out.real(strain_column, select(exists, lowest.load, Real(not_a_number)));
      out.real(wave_column, pi / sqrt(lowest.theta2));
      return SolvedRoot<Real>{lowest.load, Real(0.0), sqrt(lowest.theta2), exists};
    };
    roots = {{member.root.value, member.half_waves, Real(0.0), out.ok},
             minimum(signature.local, local_strain, local_half_wave),
             minimum(signature.distortional, distortional_strain, distortional_half_wave)};
  }
};

}  // namespace bucklemap::detail
