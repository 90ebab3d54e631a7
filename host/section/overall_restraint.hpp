#pragma once

#include "host/section/proportions.hpp"
#include "host/section/rigid_member.hpp"

namespace bucklemap::detail {

/// How a rigid member's ends are held, and the fibre at (hx, hy) along which it may be supported.
class OverallRestraint {
 public:
  explicit OverallRestraint(Parameters& parameters);

  static std::vector<Key> keys();

  bool has_fahmys_ends() const { return warping_fixed_; }
  bool has_springs() const { return springs_[0] || springs_[1] || springs_[2]; }
  bool has_supports() const { return has_springs() || !fixed_.empty(); }

  /// For bending about x, about y, and twist.
  std::array<double, 3> length_factors(std::span<const double> point) const;

  /// Sets the member's length factors, coupling and holds.
  void apply(std::span<const double> point, double modulus, RigidMember& member) const;

 private:
  OptionalParameter all_factors_;
  std::array<OptionalParameter, 3> factors_;
  bool warping_fixed_ = false;
  OptionalParameter hx_;
  OptionalParameter hy_;
  /// Along x, along y, and against rotation.
  std::array<OptionalParameter, 3> springs_;
  std::vector<std::size_t> fixed_;
};

}  // namespace bucklemap::detail
