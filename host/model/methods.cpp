#include <algorithm>

#include "host/grid/sampling.hpp"
#include "host/model/keys.hpp"
#include "host/model/material_curve.hpp"
#include "host/model/model.hpp"

namespace bucklemap::detail {

Method classical_method();
Method exact_method();
Method assembly_method();
Method overall_method();
Method column_method();
Method haskell_method();

const std::vector<Method>& methods() {
  // The first is the default.
  static const std::vector<Method> all{classical_method(), exact_method(),  assembly_method(),
                                       overall_method(),   column_method(), haskell_method()};
  return all;
}

const std::vector<Key>& known_keys() {
  static const std::vector<Key> all = [] {
    std::vector<Key> keys{key::method, key::tolerance};
    for (const Method& method : methods()) {
      for (const Key& key : method.keys) {
        if (std::ranges::find(keys, key.name, &Key::name) == keys.end()) keys.push_back(key);
      }
    }
    for (const std::vector<Key>& more : {MaterialCurve::keys(), Sampling::keys()})
      keys.insert(keys.end(), more.begin(), more.end());
    keys.insert(keys.end(), {key::variables, key::precision, key::compress});
    return keys;
  }();
  return all;
}

std::size_t column_count(const Model& model) {
  std::size_t count =
      std::visit([](const auto& kernel) { return kernel.output_count(); }, model.kernel());
  for (const OutputColumn& output : model.outputs()) count = std::max(count, output.column + 1);
  return count;
}

OutputColumn status_output() {
  return {{"status",
           "ok, or why there is no result",
           Output::Type::flag,
           {status_names.begin(), status_names.end()}},
          status_column};
}

OutputColumn mode_output() {
  return {{"mode", "governing mode", Output::Type::flag, {mode_names.begin(), mode_names.end()}},
          mode_column};
}

}  // namespace bucklemap::detail
