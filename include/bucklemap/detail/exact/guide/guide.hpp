#pragma once

// The guide is a coarse finite element model of a section, which steers a search and gives no
// result. Its flats are polynomial elements and its bends are series: theory, section 16. It has
// the exact condensation's interface, and its determinant is NaN in a lane that it does not serve.

#include <bucklemap/detail/exact/condensation/probe.hpp>
#include <bucklemap/detail/exact/guide/bend.hpp>
#include <bucklemap/detail/exact/guide/flat_piece.hpp>

namespace bucklemap::detail {

/// What becomes of the loads on the flats.
enum class FlatLoads : std::uint8_t { none, held, kept };

/// `Memory` holds the section, perhaps with derivatives, and `Plain` the guide's own arrays.
template <class Memory, class Plain>
class GuideCondensation : Front<Memory> {
  using Real = typename Memory::Real;
  using Value = typename Plain::Real;
  using Front<Memory>::program_;
  using Front<Memory>::space_;
  using Front<Memory>::state_;

 public:
  BUCKLEMAP_INLINE GuideCondensation(const Program& program, const Workspace<Memory>& space,
                                     const GuideSpace<Plain>& guide, const Trial<Real>& trial,
                                     const MeshPoint<Value>& mesh, Fineness fineness,
                                     FlatLoads loads, const Mask<Real>& lanes)
      : Front<Memory>(program, space),
        guide_(guide),
        trial_(TrialPowers<Real>::of(trial)),
        mesh_(mesh),
        limits_(MeshLimits::of(fineness)),
        loads_(loads),
        served_(lanes) {}

  BUCKLEMAP_INLINE const Condensed<Real>& run() {
    this->start(0, loads_ == FlatLoads::none ? 0 : program_.flats);
    for (int i = 0, wall = 0, bend = 0; i < program_.step_count;) {
      const Step& step = program_.steps[i];
      if (loads_ == FlatLoads::held && step.kind <= Step::Kind::wall) this->hold_flats_before(wall);
      if (step.kind != Step::Kind::wall) {
        this->take(step);
        ++i;
        continue;
      }
      const int walls = step.chords() > 0 ? step.chords() : 1;
      if (i == 1 && step.chords() == 0) take_axes_of(wall);
      if (step.chords() > 0) {
        cross_bend({bend++, wall, wall + walls});
      } else {
        turn_to_wall(wall);
        cross_wall(wall, served_);
      }
      i += walls;
      wall += walls;
    }
    this->eliminate_constraints();
    state_.determinant.value = select(served_, state_.determinant.value, Real(not_a_number));
    return state_;
  }

 private:
  BUCKLEMAP_INLINE static Real constant(const Value& value) {
    if constexpr (is_dual<Real>) {
      return Real::variable(value, -1);
    } else {
      return value;
    }
  }

  /// With nothing to turn.
  BUCKLEMAP_INLINE void take_axes_of(int wall) {
    axes_of_ = wall;
    state_.axis = space_.wall(wall).direction;
  }
  BUCKLEMAP_INLINE void turn_to_wall(int wall) {
    if (wall != axes_of_) turn_in_all_lanes(wall);
  }
  BUCKLEMAP_OUTLINE_ON_CPU void turn_in_all_lanes(int wall) {
    this->turn_to(space_.wall(wall).direction);
    axes_of_ = wall;
  }

  BUCKLEMAP_INLINE void cross_bend(const BendWalls& bend) {
    turn_to_wall(bend.entry_axes());
    const BendReach<Value> reach = guide_.reach(bend.number);
    const Mask<Real> by_series =
        reach.wave * mesh_.theta2 + reach.thrust * mesh_.root_thrust < limits_.bend;
    if (any(served_ && by_series)) cross_series(bend.number, by_series);
    if (any(served_ && !by_series)) cross_chords(bend, !by_series);
    take_axes_of(bend.exit_axes(program_));
  }

  BUCKLEMAP_OUTLINE_ON_CPU void cross_chords(const BendWalls& bend, const Mask<Real>& lanes) {
    Vector2<Real> axis = state_.axis;
    BUCKLEMAP_KEEP_LOOP
    for (int wall = bend.first; wall <= bend.end; ++wall) {
      const Vector2<Real> direction =
          space_.wall(wall < bend.end ? wall : bend.exit_axes(program_)).direction;
      this->turn_by(select_vector(lanes, direction.seen_from(axis), {Real(1.0), Real(0.0)}));
      axis = direction;
      if (wall < bend.end) cross_wall(wall, served_ && lanes);
    }
  }

  BUCKLEMAP_OUTLINE void cross_wall(int index, const Mask<Real>& lanes) {
    const Wall<Real> wall = space_.wall(index);
    const Mask<Real> exists = lanes && wall.width > 0.0;
    if (!any(exists)) return;
    const WallScales<Value> own = guide_.scales(index);
    const StripElement<Real> whole =
        StripElement<Real>::whole(wall, {constant(own.membrane), constant(own.bending),
                                         constant(own.shear), constant(own.thrust_reach)});
    const Real in_plane =
        select(exists, wall.spread * square(whole.half_width) * constant(mesh_.theta2), Real(0.0));
    const Reaches<Real> reach{
        in_plane,
        select(exists, in_plane + constant(own.thrust_reach * mesh_.root_thrust), Real(0.0))};
    const Real excess = max(reach.membrane * (1.0 / limits_.membrane.back()),
                            reach.bending * (1.0 / limits_.bending.back()));
    if (!any(excess >= 1.0)) {
      cross_element(index, whole, reach, exists);
      return;
    }

    const Real pieces = 1.0 + floor(sqrt(excess));
    served_ = served_ && pieces <= limits_.most_pieces;
    const Real shrink = select(served_, 1.0 / square(pieces), Real(0.0));
    BUCKLEMAP_KEEP_LOOP
    for (int done = 0; any(exists && served_ && pieces > done); ++done) {
      cross_element(index, whole.piece(done, pieces),
                    {reach.membrane * shrink, reach.bending * shrink},
                    exists && served_ && pieces > done);
    }
  }

  BUCKLEMAP_OUTLINE void cross_element(int index, const StripElement<Real>& element,
                                       const Reaches<Real>& reach, const Mask<Real>& active) {
    const Wall<Real> wall = space_.wall(index);
    const bool is_loaded = loads_ != FlatLoads::none && program_.flat_of[index] != Program::no_flat;
    FlatPiece<Real> piece;
    if (any(exceeds(wall.stress_rise, 0.0))) {
      make_piece<true>(index, element, reach, is_loaded, piece);
    } else {
      make_piece<false>(index, element, reach, is_loaded, piece);
    }
    const auto cross = [&]() BUCKLEMAP_LAMBDA { cross_piece(piece, active); };
    if (!is_loaded) return cross();
    const ClampedLoad<Real>& load = piece.load;
    this->cross_with_load(index,
                          {wall.flat_load * load.start, wall.flat_load * load.end,
                           square(wall.flat_load) * load.integral},
                          active, cross);
  }

  template <bool Graded>
  BUCKLEMAP_OUTLINE_ON_CPU void make_piece(int index, const StripElement<Real>& element,
                                           const Reaches<Real>& reach, bool is_loaded,
                                           FlatPiece<Real>& piece) const {
    FlatPieceMaker<Graded, Real>(limits_, piece)
        .make(element, space_.wall(index), trial_, reach, is_loaded);
  }

  /// Theory (16.5), where the plane and the bending do not interact.
  BUCKLEMAP_OUTLINE_ON_CPU void cross_piece(const FlatPiece<Real>& piece,
                                            const Mask<Real>& active) {
    const EndStiffness<Real>& m = piece.membrane;
    const EndStiffness<Real>& b = piece.bending;
    const NodeStiffness<Real>& z = state_.stiffness;
    const Pivot<Real> pivot({z.membrane + m.start, z.coupling, z.bending + b.start});
    count_node(pivot.determinant * piece.determinant,
               pivot.negative_eigenvalues + piece.negative_pivots, active);
    if (this->has_border())
      this->carry_border(pivot, PlaneCarry<Real>{-m.across, -b.across}, active);

    const Matrix2<Real> passed = pivot.carry.transposed() * m.across;
    const Matrix2<Real> bent = pivot.bending_inverse * passed;
    this->advance(
        {m.end.minus(m.across.transposed(), pivot.membrane_inverse * m.across)
             .minus(passed.transposed(), bent)
             .symmetric(),
         bent.transposed() * b.across,
         b.end.minus(b.across.transposed(), pivot.bending_inverse * b.across).symmetric()},
        active);
  }

  /// A bend's stiffness between its ends, by blocks that are named m for the membrane and b for
  /// bending. The first letter is the start's.
  struct Across {
    Matrix2<Real> mm, mb, bm, bb;

    BUCKLEMAP_INLINE NodeVector<Real> operator()(const NodeVector<Real>& moved) const {
      const Vector2<Real> m = -moved.membrane;
      const Vector2<Real> b = -moved.bending;
      return {mm.transposed() * m + bm.transposed() * b, mb.transposed() * m + bb.transposed() * b};
    }
  };

  /// At a control point, each θ⁴ of the series is the trial's own.
  BUCKLEMAP_INLINE Real bend_entry(int bend, int row, int column) const {
    const Series<Value> x = guide_.entry(bend, row, column);
    const auto times = [](const Value& factor, const Real& power) BUCKLEMAP_LAMBDA {
      if constexpr (is_dual<Real>) {
        return power.chained(factor * power.value, factor);
      } else {
        return factor * power;
      }
    };
    if (row % 4 != 0 && column % 4 != 0) {
      const Real by_wave = constant(x.s) + times(x.sp, trial_.axial_thrust) +
                           times(x.ss, trial_.stretch) + times(x.sss, trial_.theta4);
      return constant(x.one) + times(x.p, trial_.thrust) + by_wave * trial_.theta2;
    }
    // U has a factor θ of its own. Its terms stop at the same powers as those they must cancel.
    const Real axial = constant(x.one) + times(x.s, trial_.stretch) + times(x.ss, trial_.theta4) +
                       times(x.p, trial_.axial_thrust);
    return row % 4 == column % 4 ? axial : Real(axial * trial_.theta);
  }

  /// Theory (16.5).
  BUCKLEMAP_OUTLINE_ON_CPU void cross_series(int bend, const Mask<Real>& active) {
    const auto block = [&](int row, int column) BUCKLEMAP_LAMBDA {
      const auto entry = [&](int i, int j) BUCKLEMAP_LAMBDA {
        return i > j ? bend_entry(bend, i, j) : bend_entry(bend, j, i);
      };
      return Matrix2<Real>{entry(row, column), entry(row, column + 1), entry(row + 1, column),
                           entry(row + 1, column + 1)};
    };
    const auto node = [&](int first) BUCKLEMAP_LAMBDA {
      return NodeStiffness<Real>{block(first, first), block(first, first + 2),
                                 block(first + 2, first + 2)};
    };
    const Pivot<Real> pivot(state_.stiffness + node(0));
    count_node(pivot.determinant, pivot.negative_eigenvalues, active);
    const Across c{block(0, 4), block(0, 6), block(2, 4), block(2, 6)};
    if (this->has_border()) this->carry_border(pivot, c, active);

    const Matrix2<Real> slid_m = pivot.membrane_inverse * c.mm;
    const Matrix2<Real> slid_b = pivot.membrane_inverse * c.mb;
    const Matrix2<Real> left_m = c.bm.minus(pivot.carry.transposed(), c.mm);
    const Matrix2<Real> left_b = c.bb.minus(pivot.carry.transposed(), c.mb);
    const Matrix2<Real> bent_m = pivot.bending_inverse * left_m;
    const Matrix2<Real> bent_b = pivot.bending_inverse * left_b;
    const NodeStiffness<Real> end = node(4);
    this->advance({end.membrane.minus(c.mm.transposed(), slid_m)
                       .minus(left_m.transposed(), bent_m)
                       .symmetric(),
                   end.coupling.minus(c.mm.transposed(), slid_b).minus(left_m.transposed(), bent_b),
                   end.bending.minus(c.mb.transposed(), slid_b)
                       .minus(left_b.transposed(), bent_b)
                       .symmetric()},
                  active);
  }

  BUCKLEMAP_INLINE void count_node(const Real& determinant, const Real& negatives,
                                   const Mask<Real>& active) {
    if constexpr (!is_dual<Real>)
      this->count(select(active, determinant, Real(1.0)), select(active, negatives, Real(0.0)));
  }

  Borrowed<GuideSpace<Plain>> guide_;
  TrialPowers<Real> trial_;
  MeshPoint<Value> mesh_;
  MeshLimits limits_;
  FlatLoads loads_;
  Mask<Real> served_;
  /// The wall whose axes the front is in.
  int axes_of_ = -1;
};

/// One section's guide, with one mesh.
template <class Plain>
struct Guide {
  using Value = typename Plain::Real;

  GuideSpace<Plain> space;
  Mesh<Value> mesh;

  /// Whether rounding leaves a root at this wave and strain as good as the mesh.
  BUCKLEMAP_INLINE Mask<Value> keeps_digits(const Value& theta2, const Value& strain) const {
    return space.rounding() < MeshLimits::of(mesh.fineness).rounding * theta2 * strain;
  }

  template <class Memory, class Real>
  BUCKLEMAP_OUTLINE Condensed<Real> condense(const Program& program,
                                             const Workspace<Memory>& section,
                                             const Trial<Real>& trial,
                                             const MeshPoint<Value>& point, FlatLoads loads,
                                             const Mask<Real>& lanes) const {
    return GuideCondensation<Memory, Plain>(program, section, space, trial, point, mesh.fineness,
                                            loads, lanes)
        .run();
  }

  BUCKLEMAP_INLINE SectionProbe<Value> probe(const Program& program,
                                             const Workspace<Plain>& section,
                                             const Trial<Value>& trial, Purpose purpose,
                                             const Mask<Value>& lanes,
                                             const Value& meshed = Value(0.0)) const {
    const MeshPoint<Value> point(mesh, {trial.theta2, trial.deficit}, max(trial.strain, meshed));
    const FlatLoads loads = purpose == Purpose::flats ? FlatLoads::held : FlatLoads::none;
    return finish_probe(program, section, condense(program, section, trial, point, loads, lanes),
                        purpose);
  }
};

}  // namespace bucklemap::detail
