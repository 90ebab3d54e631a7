#pragma once

#include <bucklemap/detail/assembly/chain.hpp>
#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

namespace bucklemap::detail {

/// A plate assembly: the lowest roots, and the determinant at a trial k.
struct AssemblyKernel {
  static constexpr int max_fields = 256;
  static constexpr int field_inputs = 4;
  static constexpr int line_inputs = 8;

  /// Then, in order across the chain, each `Field` and each `Line` that is present.
  enum Input : unsigned char { nu, alpha, m, transverse, trial_k, first_part };
  /// Then each root.
  enum Output : unsigned char { half_waves = 2, determinant, roots_below, first_root };
  enum class Joint : unsigned char { plain, line, supported_line };

  int fields = 0;
  /// Before each field, and after the last.
  std::array<Joint, max_fields + 1> joints{};
  int lines = 0;
  Edge first_edge = Edge::hinged;
  Edge last_edge = Edge::hinged;
  int roots = 1;
  bool has_trial = false;
  double tolerance = 1e-12;

  BUCKLEMAP_INLINE int input_count() const {
    return first_part + field_inputs * fields + line_inputs * lines;
  }
  BUCKLEMAP_INLINE int output_count() const { return first_root + roots; }
  BUCKLEMAP_INLINE static int scratch_count() { return 0; }

  template <class Point>
  struct Chain {
    using Real = typename Point::Real;
    const AssemblyKernel& kernel;
    const Point& point;
    Mask<Real> valid;

    BUCKLEMAP_INLINE Real input(int column) const {
      return select(valid, point.input(column), Real(0.4));
    }

    template <class OnLine, class OnField>
    BUCKLEMAP_INLINE void walk(const OnLine& on_line, const OnField& on_field) const {
      for (int i = 0, at = first_part; i <= kernel.fields; ++i) {
        if (kernel.joints[i] != Joint::plain) {
          on_line(Line<Real>{input(at), input(at + 1), input(at + 2), input(at + 3), input(at + 4),
                             input(at + 5), input(at + 6), input(at + 7)},
                  kernel.joints[i] == Joint::supported_line);
          at += line_inputs;
        }
        if (i < kernel.fields)
          on_field(Field<Real>{input(at), input(at + 1), input(at + 2), input(at + 3)});
        at += field_inputs;
      }
    }

    /// The determinant, and the number of roots below `k`.
    BUCKLEMAP_OUTLINE Vector2<Real> evaluate(const Wave<Real>& wave, const Real& k) const {
      ChainWalk<Real> chain(kernel.first_edge, wave, k, input(nu), input(transverse));
      walk([&chain](const Line<Real>& line, bool support) { chain.cross_line(line, support); },
           [&chain](const Field<Real>& field) { chain.cross_field(field); });
      const Real value = chain.finish(kernel.last_edge);
      return {value + 0.0 * chain.roots_below(), chain.roots_below()};
    }

    BUCKLEMAP_INLINE Real theta(const Real& waves) const { return waves * pi / input(alpha); }
    BUCKLEMAP_INLINE Real likely_half_waves() const { return floor(input(alpha)) + 1.0; }
    BUCKLEMAP_INLINE Mask<Real> stable(const Wave<Real>& wave, const Real& k) const {
      return evaluate(wave, k).y < 0.5;
    }

    BUCKLEMAP_OUTLINE Root<Real> root(const Real& angle, double within, const Mask<Real>& active,
                                      int before = 0) const {
      const auto probe = [&](const Real& k) {
        const Vector2<Real> answer = evaluate(Wave<Real>::of(angle), k);
        return Probe<Real>{before % 2 == 0 ? answer.x : -answer.x, answer.y < before + 0.5};
      };
      const Real guess = square(square(before + 1.0) * pi / angle + angle / pi);
      return lowest_root<Real>(probe, {1e-16 * guess, 1e7 * guess, 0.9 * guess, 0.4 * guess},
                               within, active);
    }

    /// Half of each field's stiffness along the member carries the field, and half carries any rib
    /// that is too slender to carry itself. Infinite where a rib twists at ever shorter waves.
    BUCKLEMAP_OUTLINE Real stable_theta2(const Real& k) const {
      const Real load = k * pi_squared;
      const Real plane = 1.0 - square(input(nu));
      Real bound(0.0);
      Real rigidity(infinity);
      Real width(infinity);
      walk([](const Line<Real>&, bool) {},
           [&](const Field<Real>& field) {
             const Real along = 2.0 * load * max(field.start_stress, field.end_stress) /
                                (plane * square(field.thickness));
             bound = max(bound, max(along, 2.0 * load * input(transverse) / cube(field.thickness)));
             rigidity = min(rigidity, cube(field.thickness));
             width = min(width, field.width);
           });
      walk(
          [&](const Line<Real>& line, bool support) {
            const Real thrust = load * line.stress * line.area;
            const Real carried =
                8.0 * thrust * max(1.0 / width, 2.0 * thrust / rigidity) / (plane * rigidity);
            const Real twist = load * line.stress * line.polar - line.torsion;
            if (!support)
              bound = max(bound, select(thrust > 0.0, min(thrust / line.bending, carried), bound));
            bound = max(bound, select(twist > 0.0, twist / line.warping, bound));
          },
          [](const Field<Real>&) {});
      return bound;
    }
  };

  template <class Point>
  BUCKLEMAP_OUTLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(nu));
    const Chain<Point> chain{*this, point, valid};
    const WaveRoot<Real> lowest =
        solve_waves(chain, select(valid, point.input(m), Real(1.0)), tolerance, valid);
    const Real theta = chain.theta(lowest.half_waves);
    const Outputs out(point, status_of<Real>(valid, lowest.root.found), Real(code(Mode::none)));
    out.whole(half_waves, lowest.half_waves);
    out.real(first_root, lowest.root.value);
    for (int i = 1; i < roots; ++i)
      out.real(first_root + i, chain.root(theta, tolerance, out.ok, i).value);
    const Vector2<Real> trial = has_trial
                                    ? chain.evaluate(Wave<Real>::of(theta), chain.input(trial_k))
                                    : Vector2<Real>{Real(0.0), Real(0.0)};
    out.real(determinant, trial.x);
    out.whole(roots_below, select(is_finite(trial.y), trial.y, Real(0.0)));
  }
};

}  // namespace bucklemap::detail
