#pragma once

#include <bucklemap/detail/section/member_form.hpp>

#include "host/section/geometry/geometry.hpp"

namespace bucklemap::detail {

/// What the exact method reads of [material] beyond E and nu.
class Materials {
 public:
  /// One isotropic material.
  Materials() = default;
  /// It adds E and the density to `member` if they are needed.
  Materials(Parameters& parameters, const Geometry& geometry, MemberParameters& member);

  static std::vector<Key> keys();

  /// Whether every wall is of one isotropic material.
  bool is_plain() const { return kinds_.empty(); }
  /// It borrows from this.
  WallMaterials form() const { return {kinds_, kind_of_wall_}; }

  std::optional<Fault> fault(std::span<const double> point) const;

 private:
  void read_others(const Value& list, Parameters& parameters, const Geometry& geometry);

  /// The first is that of the walls that are not listed.
  std::vector<MaterialParameters> kinds_;
  std::vector<std::uint16_t> kind_of_wall_;
};

}  // namespace bucklemap::detail
