#include "host/model/plan/gradients.hpp"

#include <algorithm>

#include "host/config/keys.hpp"

namespace bucklemap::detail {

std::vector<std::size_t> gradient_parameters(Parameters& parameters) {
  const Value* wanted = parameters.settings().take(key::gradients);
  if (wanted == nullptr || !wanted->as_boolean()) return {};
  const std::vector<Parameter>& all = parameters.all();
  const auto fixed = [](const Parameter& parameter) {
    return parameter.form == Parameter::Form::fixed;
  };
  const bool single = std::ranges::all_of(all, fixed);
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!all[i].domain.is_whole() && (single || !fixed(all[i]))) chosen.push_back(i);
  }
  return chosen;
}

}  // namespace bucklemap::detail
