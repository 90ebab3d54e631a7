#pragma once

#include <bucklemap/detail/exact/kernels/job.hpp>

#include "host/model/plan/model.hpp"
#include "host/ritz/ends/fixed_ends.hpp"
#include "host/section/member/member.hpp"

namespace bucklemap::detail {

/// What a config asks of the exact method, unless that is shear.
struct ExactOptions {
  /// Adds the prestress to `member`, if it has a use.
  ExactOptions(Parameters& parameters, Member& member, const Analysis& analysis);

  static std::vector<Key> keys();

  /// Over half of the section where it can be, and with loads on the flats if they are needed.
  EliminationOrder order_for(const Member& member) const;

  /// With the program left empty.
  ExactJob job;
};

/// Reads ends that are not pinned. Refuses the options that are for pinned ends alone.
FixedEnds read_fixed_ends(Parameters& parameters, const Member& member, const ExactJob& job);

/// With its materials.
Member exact_member(Parameters& parameters);

Ends read_ends(Settings& settings);

/// Reads the tolerance of a solver that converges only as far as `least`. `asking` is the key that
/// calls for it.
double read_tolerance(Settings& settings, const Key& asking, double usual, double least);

}  // namespace bucklemap::detail
