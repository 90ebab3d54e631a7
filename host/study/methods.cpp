#include <algorithm>

#include "host/config/keys.hpp"
#include "host/grid/sampling.hpp"
#include "host/model/material/material_curve.hpp"
#include "host/study/methods.hpp"

namespace bucklemap::detail {

Method classical_method();
Method exact_method();
Method assembly_method();
Method overall_method();
Method bar_method();
Method haskell_method();
Method design_method();

const std::vector<Method>& methods() {
  static const std::vector<Method> all{exact_method(),   classical_method(), assembly_method(),
                                       overall_method(), bar_method(),       haskell_method(),
                                       design_method()};
  return all;
}

const Method& default_method(bool has_models) {
  return *std::ranges::find(methods(), has_models ? "classical" : "exact", &Method::name);
}

const std::vector<Key>& known_keys() {
  static const std::vector<Key> all = [] {
    std::vector<Key> keys{key::method, key::tolerance, key::unresolved, key::require};
    const auto add_new = [&keys](const std::vector<Key>& more) {
      for (const Key& key : more) {
        if (std::ranges::find(keys, key.name, &Key::name) == keys.end()) keys.push_back(key);
      }
    };
    for (const Method& method : methods()) add_new(method.keys);
    add_new(MaterialCurve::keys());
    add_new(Sampling::keys());
    keys.insert(keys.end(), {key::kept_outputs, key::output_units, key::precision, key::compress});
    return keys;
  }();
  return all;
}

}  // namespace bucklemap::detail
