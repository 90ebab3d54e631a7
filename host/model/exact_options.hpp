#pragma once

#include <bucklemap/detail/exact/job.hpp>

#include "host/model/model.hpp"
#include "host/ritz/held_member.hpp"
#include "host/section/member.hpp"

namespace bucklemap::detail {

/// What a config asks of the exact method, unless that is shear.
struct ExactOptions {
  /// Adds the prestress to `member`, if it has a use.
  ExactOptions(Parameters& parameters, Member& member, const Analysis& analysis);

  static std::vector<Key> keys();

  /// Whether the program needs loads on the flats.
  bool needs_flats() const {
    return job.minima != ExactJob::Minima::none || job.finds_shares || job.space != Space::whole;
  }

  /// With the program left empty. It has no length if there is `held`.
  ExactJob job;
  /// Unless both ends are pinned.
  std::optional<HeldMember> held;
};

/// With its materials.
Member exact_member(Parameters& parameters);

Ends read_ends(Settings& settings);

/// Of a solver that converges only as far as `least`. `asking` is the key that calls for it.
double read_tolerance(Settings& settings, const Key& asking, double usual, double least);

}  // namespace bucklemap::detail
