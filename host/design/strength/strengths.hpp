// What any standard's curves take, and what they give.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// Result files store these numbers. `none` goes with any status but `ok`.
enum class LimitState : std::uint8_t { none, yield, overall, local, distortional, mixed };
inline constexpr auto limit_state_names =
    std::to_array<std::string_view>({"none", "yield", "overall", "local", "distortional", "mixed"});

/// Loads for a column, and moments for a beam. A mode that cannot happen has an infinite value.
template <class Number>
struct ElasticLimits {
  Number yield;
  /// Through a hole; without holes it is `yield`.
  Number net_yield;
  Number overall, local, distortional;
  /// False where a buckle that is named distortional may be a local one in disguise.
  bool trusts_names = true;

  bool has_holes() const { return net_yield < yield; }
  Number for_local_curve() const { return trusts_names ? local : min(local, distortional); }
};

/// One limit state's strength, and how it was found. In the formula, # stands for P or M.
template <class Number>
struct Strength {
  Number value;
  double slenderness;
  std::string_view clause;
  std::string_view formula;

  Strength at_most(const Number& cap, std::string_view cap_formula) const {
    return cap < value ? Strength{cap, slenderness, clause, cap_formula} : *this;
  }
};

template <class Number>
struct Strengths {
  Strength<Number> overall, local, distortional;
  Number nominal;
  LimitState limit_state;

  static Strengths least_of(const Strength<Number>& overall, const Strength<Number>& local,
                            const Strength<Number>& distortional, const Number& net_yield) {
    const Number nominal = min(local.value, distortional.value);
    const LimitState state = nominal >= net_yield               ? LimitState::yield
                             : distortional.value < local.value ? LimitState::distortional
                             : local.value < overall.value      ? LimitState::local
                                                                : LimitState::overall;
    return {overall, local, distortional, nominal, state};
  }

  /// A mixed buckle's bound always holds, but is the limit state only below this share of the rest.
  static constexpr double mixed_share = 0.99;

  void bound_by(const Number& mixed) {
    if (mixed < mixed_share * nominal) limit_state = LimitState::mixed;
    nominal = min(nominal, mixed);
  }
};

}  // namespace bucklemap::detail
