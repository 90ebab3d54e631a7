#pragma once

#include <bucklemap/detail/assembly/chain.hpp>
#include <bucklemap/detail/kernel.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

namespace bucklemap::detail {

/// A plate assembly: the lowest roots, and the determinant at a trial k.
struct AssemblyKernel {
  static constexpr int max_fields = 256;

  /// Then those of each `field`, and those of each `line` that is present.
  enum Input : unsigned char { nu, alpha, m, transverse, trial_k, own_inputs };
  enum class FieldInput : unsigned char { width, thickness, start_stress, end_stress, count };
  enum class LineInput : unsigned char {
    deflection,
    rotation,
    bending,
    area,
    torsion,
    warping,
    polar,
    stress,
    count
  };
  /// Then each `root`.
  enum Output : unsigned char {
    half_waves = first_result_column,
    determinant,
    roots_below,
    own_outputs
  };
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

  /// Both count from 0, across the chain.
  BUCKLEMAP_INLINE static int field(int index, FieldInput input) {
    return own_inputs + index * static_cast<int>(FieldInput::count) + static_cast<int>(input);
  }
  BUCKLEMAP_INLINE int line(int index, LineInput input) const {
    return field(fields, FieldInput::width) + index * static_cast<int>(LineInput::count) +
           static_cast<int>(input);
  }
  BUCKLEMAP_INLINE static int root(int index) { return own_outputs + index; }

  BUCKLEMAP_INLINE int input_count() const { return line(lines, LineInput::deflection); }
  BUCKLEMAP_INLINE int output_count() const { return root(roots); }
  BUCKLEMAP_INLINE static int scratch_count() { return 0; }

  /// A `WaveProblem`, whose load is k.
  template <class Point>
  struct ChainProblem {
    using Real = typename Point::Real;
    const AssemblyKernel& kernel;
    const Point& point;
    Mask<Real> valid;

    BUCKLEMAP_INLINE Real input(int column) const {
      return select(valid, point.input(column), Real(0.4));
    }

    template <class OnLine, class OnField>
    BUCKLEMAP_INLINE void walk(const OnLine& on_line, const OnField& on_field) const {
      for (int i = 0, lines_crossed = 0; i <= kernel.fields; ++i) {
        if (kernel.joints[i] != Joint::plain) {
          const auto at = [&](LineInput part) { return input(kernel.line(lines_crossed, part)); };
          on_line(Line<Real>{at(LineInput::deflection), at(LineInput::rotation),
                             at(LineInput::bending), at(LineInput::area), at(LineInput::torsion),
                             at(LineInput::warping), at(LineInput::polar), at(LineInput::stress)},
                  kernel.joints[i] == Joint::supported_line);
          ++lines_crossed;
        }
        if (i == kernel.fields) break;
        const auto at = [&](FieldInput part) { return input(field(i, part)); };
        on_field(Field<Real>{at(FieldInput::width), at(FieldInput::thickness),
                             at(FieldInput::start_stress), at(FieldInput::end_stress)});
      }
    }

    /// Both are NaN if a field needed too many pieces.
    struct Evaluation {
      Real determinant, roots_below;
    };

    BUCKLEMAP_OUTLINE Evaluation evaluate(const Wave<Real>& wave, const Real& k) const {
      ChainWalk<Real> chain(kernel.first_edge, wave, k, input(nu), input(transverse));
      walk([&chain](const Line<Real>& rib, bool support) { chain.cross_line(rib, support); },
           [&chain](const Field<Real>& plate) { chain.cross_field(plate); });
      const Real value = chain.finish(kernel.last_edge);
      return {value + 0.0 * chain.roots_below(), chain.roots_below()};
    }

    BUCKLEMAP_INLINE Real theta(const Real& waves) const { return waves * pi / input(alpha); }

    /// A pull across the plates leaves long waves with no root at all, so the search starts from
    /// one that is seen to have a root.
    BUCKLEMAP_OUTLINE Real likely_half_waves() const {
      constexpr int max_doublings = 20;
      Real waves = floor(input(alpha)) + 1.0;
      Mask<Real> lacks_root = input(transverse) < 0.0 && point.input(m) >= governing;
      for (int i = 0; i < max_doublings && any(lacks_root); ++i) {
        const Real angle = theta(waves);
        // A plate's root grows with the wave, so the trial must grow faster.
        const Real trial = (1 << i) * 4.0 * plate_root(angle, 0);
        lacks_root = lacks_root && stable(Wave<Real>::of(angle), trial);
        waves = select(lacks_root, 2.0 * waves, waves);
      }
      return waves;
    }

    /// Returns a root of the hinged reference plate, with so many roots before it.
    BUCKLEMAP_INLINE static Real plate_root(const Real& angle, int before) {
      return square(square(before + 1.0) * pi / angle + angle / pi);
    }

    BUCKLEMAP_INLINE Mask<Real> stable(const Wave<Real>& wave, const Real& k) const {
      return evaluate(wave, k).roots_below < 0.5;
    }

    BUCKLEMAP_OUTLINE Root<Real> root(const Real& angle, double within, const Mask<Real>& active,
                                      int before = 0) const {
      const auto probe = [&](const Real& k) {
        const Evaluation answer = evaluate(Wave<Real>::of(angle), k);
        return Probe<Real>{before % 2 == 0 ? answer.determinant : -answer.determinant,
                           answer.roots_below < before + 0.5};
      };
      const Real guess = plate_root(angle, before);
      return lowest_root<Real>(probe, {1e-16 * guess, 1e7 * guess, 0.9 * guess, 0.4 * guess},
                               within, active);
    }

    /// Half of each field's stiffness along the member carries the field, and half carries any rib
    /// that is too slender to carry itself. Infinite where a rib twists at ever shorter waves.
    /// Theory (4.5).
    BUCKLEMAP_OUTLINE Real stable_theta2(const Real& k) const {
      const Real lambda = k * pi_squared;
      const Real plane = 1.0 - square(input(nu));
      Real bound(0.0);
      Real rigidity(infinity);
      Real width(infinity);
      walk([](const Line<Real>&, bool) {},
           [&](const Field<Real>& plate) {
             const Real along = 2.0 * lambda * max(plate.start_stress, plate.end_stress) /
                                (plane * square(plate.thickness));
             bound =
                 max(bound, max(along, 2.0 * lambda * input(transverse) / cube(plate.thickness)));
             rigidity = min(rigidity, cube(plate.thickness));
             width = min(width, plate.width);
           });
      walk(
          [&](const Line<Real>& rib, bool support) {
            const Real thrust = lambda * rib.stress * rib.area;
            const Real carried =
                8.0 * thrust * max(1.0 / width, 2.0 * thrust / rigidity) / (plane * rigidity);
            const Real twist = lambda * rib.stress * rib.polar - rib.torsion;
            if (!support)
              bound = max(bound, select(thrust > 0.0, min(thrust / rib.bending, carried), bound));
            bound = max(bound, select(twist > 0.0, twist / rib.warping, bound));
          },
          [](const Field<Real>&) {});
      return bound;
    }
  };

  template <class Point>
  BUCKLEMAP_OUTLINE void operator()(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(nu));
    const ChainProblem<Point> chain{*this, point, valid};
    const WaveRoot<Real> lowest =
        solve_waves(chain, select(valid, point.input(m), Real(1.0)), tolerance, valid);
    const Real theta = chain.theta(lowest.half_waves);
    typename ChainProblem<Point>::Evaluation at_trial{Real(0.0), Real(0.0)};
    if (has_trial) at_trial = chain.evaluate(Wave<Real>::of(theta), chain.input(trial_k));
    const Mask<Real> found = lowest.root.found && is_finite(at_trial.roots_below);
    const Outputs out(point, status_of<Real>(valid, found), Real(code(Mode::none)));
    out.whole(half_waves, lowest.half_waves);
    out.real(root(0), lowest.root.value);
    for (int i = 1; i < roots; ++i)
      out.real(root(i), chain.root(theta, tolerance, out.ok, i).value);
    out.real(determinant, at_trial.determinant);
    out.whole(roots_below, at_trial.roots_below);
  }
};

}  // namespace bucklemap::detail
