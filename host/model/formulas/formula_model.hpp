#pragma once

#include "host/model/formulas/relations.hpp"
#include "host/model/plan/model.hpp"

namespace bucklemap::detail {

/// If the formula of that parameter has given it a value that is out of range.
std::optional<Fault> formula_fault(const std::vector<Parameter>& parameters, std::size_t derived,
                                   double value);

/// The model, with its formulas worked out first, and its excluded points left out. The value of
/// each formula that varies is one more output, and so is each of the others if it
/// `reports_fixed`. It is the model itself where that leaves nothing to do.
std::unique_ptr<Model> with_formulas(std::unique_ptr<Model> model, Parameters& parameters,
                                     std::shared_ptr<const Relations> relations,
                                     bool reports_fixed);

}  // namespace bucklemap::detail
