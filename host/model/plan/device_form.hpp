#pragma once

#include <map>

#include "host/model/plan/column_plan.hpp"
#include "host/model/plan/curve_sharing.hpp"
#include "kernels/whole_sweep.hpp"

namespace bucklemap::detail {

/// All of a model's `solve`, in the form in which a GPU does it. A model that wraps another adds
/// to the form of that one.
struct DeviceForm {
  AnyAdapter adapter;
  /// These are the tables of `PointRules`.
  std::vector<FormulaStep> steps = {};
  std::vector<PointRules::Derivation> derivations = {};
  std::vector<PointRules::Requirement> requirements = {};
  /// For each column that a wrapping model has added, this says where its values come from.
  std::map<std::size_t, StoredColumn> added_columns = {};

  /// Tells the device where to find one of the plan's columns. Without a column it stores zeros.
  StoredColumn source_of(const ColumnPlan& plan, const std::optional<ColumnId>& column,
                         Storage storage = Storage::float64) const {
    using Kind = StoredColumn::Kind;
    if (!column) return {Kind::zero, 0, storage};
    const bool is_own = column->table == 0;
    StoredColumn source{is_own ? Kind::of_model : Kind::of_kernel, column->index};
    source.blank = plan.blank_of(*column);
    if (is_own && added_columns.contains(column->index)) source = added_columns.at(column->index);
    source.storage = storage;
    return source;
  }

  WholeSweep sweep(const ColumnPlan& plan, SweepTile tile, const CurveSharing* curves) const {
    tile.rules = {steps, derivations, requirements};
    return {plan.kernels().front(), adapter, plan.table_sizes().front(), tile,
            curves != nullptr ? std::optional(curves->axis()) : std::nullopt};
  }
};

}  // namespace bucklemap::detail
