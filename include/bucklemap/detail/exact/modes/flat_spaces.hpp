#pragma once

// The distortional and overall spaces, which are the responses to loads on the flats: theory (9.1).
//
// All is in coordinates in which the flexibility F(0) is the identity. There the strain energy is
// the squared length, the overall space is spanned by the flats' slides in each rigid motion, and
// the distortional space is what is square to that: theory (9.3).

#include <bucklemap/detail/exact/condensation/dual_scratch.hpp>
#include <bucklemap/detail/exact/guide/guide.hpp>
#include <bucklemap/detail/numeric/curve.hpp>
#include <bucklemap/detail/numeric/symmetric3.hpp>
#include <bucklemap/detail/overall/overall_mode.hpp>

namespace bucklemap::detail {

/// The shapes among which a root is sought.
enum class Space : std::uint8_t { whole, local, distortional, overall };

template <class Real>
struct PureRoot {
  /// Infinite if nothing in the space is compressed, and NaN if it could not be found.
  Real strain;
  /// An overall buckle is named by its rigid motion.
  NamedMode<Real> named;
};

/// Where a small pencil's root is first sought, and how closely.
template <class Real>
struct PencilStart {
  Real guess{0.0};
  Real miss{infinity};
  Real tolerance{1e-13};
};

template <class Memory>
class FlatSpaces {
  using Real = typename Memory::Real;
  using Matrix = ScratchMatrix<Memory>;

 public:
  /// With a `guide`, the results are its own, and are not sound in a lane that it does not serve.
  BUCKLEMAP_INLINE FlatSpaces(const Program& program, const Workspace<Memory>& space,
                              const Guide<Memory>* guide = nullptr)
      : program_(program), space_(space), guide_(guide), count_(program.flats) {}

  /// The lowest root in the distortional or the overall space. F′(0) is their geometric stiffness.
  BUCKLEMAP_OUTLINE PureRoot<Real> root(Space within, const Real& theta2,
                                        const PencilStart<Real>& start = {}) const {
    using Number = Dual<Real>;
    const auto dual = dual_copy(program_, space_);
    const Trial<Number> trial({Number::variable(theta2, -1), 0.0}, Number::variable(Real(0.0), 0));
    const Condensed<Number> all = with_flats(dual, trial, {theta2, Real(0.0)});
    const NodeStiffness<Number>& last = all.stiffness;
    PureRoot<Real> lowest{Real(infinity), {Real(code(Mode::distortional)), Real(1.0)}};
    for (int i = 0; i < family_count(program_); ++i) {
      const auto family = static_cast<Family>(i);
      const auto both = dual.flexibility();
      gather_flexibility(program_, dual, LastNode<Number>(last, program_.symmetry, family), family,
                         both);
      const Matrix flexibility = space_.flexibility();
      const Matrix work = space_.form(0);
      for (int row = 0; row < work.rows; ++row) {
        for (int column = 0; column < work.rows; ++column) {
          flexibility.set(row, column, both(row, column).value);
          work.set(row, column, both(row, column).slopes[0]);
        }
      }
      Mask<Real> sound = change_coordinates(space_.form(0)) && is_finite(all.determinant.value);
      place_rigid_motions(family);
      // At very long waves, the distortional part of F is lost in the rounding of the overall part.
      for (int row = 0; within == Space::distortional && row < count_; ++row)
        sound = sound && space_.flexibility()(row, row) > 1e-11 * both(row, row).value;
      const PureRoot<Real> here =
          within == Space::overall
              ? overall_root(space_.form(0))
              : PureRoot<Real>{distortional_root(space_.form(0), start), lowest.named};
      const Mask<Real> lower = here.strain < lowest.strain;
      lowest = {select(sound && here.strain > 0.0, select(lower, here.strain, lowest.strain),
                       Real(not_a_number)),
                select_name(lower, here.named, lowest.named)};
    }
    return lowest;
  }

 protected:
  static constexpr int motions = 3;

  /// The guide's mesh is the one for the point `meshed`.
  template <class Section, class Number>
  BUCKLEMAP_INLINE Condensed<Number> with_flats(const Workspace<Section>& section,
                                                const Trial<Number>& trial,
                                                const CurvePoint<Real>& meshed) const {
    if (guide_ == nullptr) return condense(program_, section, trial, Purpose::flats);
    const MeshPoint<Real> point(guide_->mesh, {meshed.theta2, Real(0.0)}, meshed.load);
    return guide_->condense(program_, section, trial, point, FlatLoads::kept, Real(0.0) < 1.0);
  }

  /// A rigid motion is (x, y, twist × the polar radius of gyration), so the squares of its entries
  /// are mean squares of movement.
  BUCKLEMAP_INLINE static NamedMode<Real> name_motion(const Symmetric3<Real>& squared) {
    return name_rigid_motion(max(squared.xx + squared.yy, Real(0.0)), max(squared.tt, Real(0.0)));
  }

  /// Fills the workspace's `rigid` with each flat's slide in each rigid motion of the family, in
  /// the new coordinates. A motion whose slides the others can make, as an angle's twist, gets
  /// none.
  BUCKLEMAP_OUTLINE void place_rigid_motions(Family family) const {
    const bool whole = program_.symmetry == Symmetry::none;
    const bool along = whole || family == Family::antisymmetric;
    const bool across =
        whole || (family == Family::symmetric) == (program_.symmetry == Symmetry::mirror);
    const Matrix rigid = space_.rigid();
    for (int i = 0; i < count_; ++i) {
      const Flat<Real> flat = space_.flat(i);
      const bool loaded = loads_family(program_, i, family);
      rigid.set(i, 0, loaded && along ? flat.direction.x : Real(0.0));
      rigid.set(i, 1, loaded && across ? flat.direction.y : Real(0.0));
      rigid.set(i, 2, loaded && (whole || !across) ? flat.arm : Real(0.0));
    }
    const Matrix rest = space_.spare();
    for (int k = 0; k < motions; ++k) {
      for (int i = 0; i < count_; ++i) rest.set(i, k, rigid(i, k));
      const Mask<Real> independent = orthonormalise(rest, k, 1e-14);
      for (int i = 0; i < count_; ++i) rigid.set(i, k, select(independent, rigid(i, k), Real(0.0)));
    }
    space_.flexibility().whiten(rigid);
  }

  /// Makes a column a unit that is square to those before it, or zero if its square is then `tiny`.
  BUCKLEMAP_OUTLINE Mask<Real> orthonormalise(const Matrix basis, int column, double tiny) const {
    for (int earlier = 0; earlier < column; ++earlier) {
      const Real overlap = basis.dot(column, basis, earlier);
      for (int i = 0; i < count_; ++i)
        basis.set(i, column, basis(i, column) - overlap * basis(i, earlier));
    }
    const Real length2 = basis.dot(column, basis, column);
    const Real scale = select(length2 > tiny, 1.0 / sqrt(length2), Real(0.0));
    for (int i = 0; i < count_; ++i) basis.set(i, column, scale * basis(i, column));
    return length2 > tiny;
  }

  /// Factors `flexibility`, and takes a quadratic form into the new coordinates.
  BUCKLEMAP_OUTLINE Mask<Real> change_coordinates(const Matrix& form) const {
    const Matrix flexibility = space_.flexibility();
    const Mask<Real> definite = flexibility.factor().stable;
    flexibility.whiten_form(form);
    return definite;
  }

  /// The energy of the rigid motions; 1 for one that is not in the space.
  BUCKLEMAP_INLINE Symmetric3<Real> rigid_stiffness() const {
    const Matrix rigid = space_.rigid();
    const auto diagonal = [&rigid](int k) {
      const Real energy = rigid.dot(k, rigid, k);
      return select(energy > 0.0, energy, Real(1.0));
    };
    return {diagonal(0), rigid.dot(0, rigid, 1), rigid.dot(0, rigid, 2),
            diagonal(1), rigid.dot(1, rigid, 2), diagonal(2)};
  }

  /// Leaves `form` times `rigid` in `spare`.
  BUCKLEMAP_OUTLINE Symmetric3<Real> on_rigid_motions(const Matrix& form) const {
    const Matrix rigid = space_.rigid();
    const Matrix image = space_.spare();
    for (int i = 0; i < count_; ++i) {
      for (int k = 0; k < motions; ++k) image.set(i, k, form.dot(i, rigid, k));
    }
    return {rigid.dot(0, image, 0), rigid.dot(0, image, 1), rigid.dot(0, image, 2),
            rigid.dot(1, image, 1), rigid.dot(1, image, 2), rigid.dot(2, image, 2)};
  }

  const Program& program_;
  const Workspace<Memory>& space_;
  const Guide<Memory>* guide_;
  int count_;

 private:
  /// Finds the lowest root of a pencil with no root below `least`. A root above E counts as none.
  template <class ProbeAt>
  BUCKLEMAP_INLINE static Real pencil_root(const ProbeAt& probe, const Real& least,
                                           const PencilStart<Real>& start = {}) {
    const Real guess = clamp(start.guess, least, 3.0 * least);
    const Mask<Real> exists = !probe(Real(1.0)).stable;
    const Root<Real> found = lowest_root<Real>(
        probe, {0.5 * least, Real(2.0), guess, min(start.miss, 0.1 * guess), Real(1.3)},
        start.tolerance, exists);
    return select(exists, found.value, Real(infinity));
  }

  BUCKLEMAP_INLINE PureRoot<Real> overall_root(const Matrix& work) const {
    const Symmetric3<Real> stiffness = rigid_stiffness();
    const Symmetric3<Real> drive = on_rigid_motions(work);
    const Symmetric3<Real> compliance = stiffness.inverse();
    const Real strain =
        pencil_root([&](const Real& x) { return stiffness.plus(-x, drive).probe(); },
                    1.0 / sqrt(compliance.around(drive).contracted(drive)));
    return {strain,
            name_motion(stiffness.plus(-strain * (1.0 - 1e-9), drive).inverse().around(drive))};
  }

  BUCKLEMAP_INLINE Real distortional_root(const Matrix work, const PencilStart<Real>& start) const {
    // Takes the overall space out of the work, one direction at a time.
    const Matrix rigid = space_.rigid();
    const Matrix image = space_.spare();
    for (int k = 0; k < motions; ++k) {
      orthonormalise(rigid, k, 0);
      for (int i = 0; i < work.rows; ++i) image.set(i, 0, work.dot(i, rigid, k));
      const Real own = 0.5 * rigid.dot(k, image, 0);
      for (int i = 0; i < work.rows; ++i) image.set(i, 0, image(i, 0) - own * rigid(i, k));
      for (int i = 0; i < work.rows; ++i) {
        for (int j = i; j < work.rows; ++j) {
          work.set_symmetric(i, j,
                             work(i, j) - rigid(i, k) * image(j, 0) - image(i, 0) * rigid(j, k));
        }
      }
    }
    Real size2(0.0);
    for (int i = 0; i < work.rows; ++i) size2 = size2 + work.dot(i, work, i);
    const Matrix pencil = space_.flexibility();
    const auto probe = [&](const Real& strain) {
      for (int i = 0; i < work.rows; ++i) {
        for (int j = 0; j <= i; ++j) pencil.set(i, j, (i == j ? 1.0 : 0.0) - strain * work(i, j));
      }
      return pencil.factor();
    };
    return pencil_root(probe, 1.0 / sqrt(size2), start);
  }
};

}  // namespace bucklemap::detail
