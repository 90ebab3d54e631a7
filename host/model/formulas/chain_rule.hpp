#pragma once

#include "host/model/formulas/relations.hpp"

namespace bucklemap::detail {

/// Turns a model's derivatives, each with its other parameters held, into those by the numbers
/// that the user gave, with every formula following them.
class ChainRule {
 public:
  /// Puts those derivatives in the plan, in place of the model's own. It does nothing if that has
  /// none.
  ChainRule(Parameters& parameters, const Relations& relations, ColumnPlan& plan);

  /// To a tile that has the model's derivatives.
  void apply(const Relations& relations, TileWork& tile) const;

 private:
  /// The derivatives of one output.
  struct Slopes {
    /// The model's, with the parameter of each.
    std::vector<std::pair<std::size_t, ColumnId>> partial;
    /// For each of `directions_`.
    std::vector<ColumnId> total;
  };

  /// The parameters that are no formulas, and have a derivative.
  std::vector<std::size_t> directions_;
  std::vector<Slopes> slopes_;
};

}  // namespace bucklemap::detail
