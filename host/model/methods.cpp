#include <algorithm>

#include "host/model/keys.hpp"
#include "host/model/model.hpp"

namespace bucklemap::detail {

Method classical_method();
Method exact_method();

const std::vector<Method>& methods() {
  // The first is the default.
  static const std::vector<Method> all{classical_method(), exact_method()};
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
    keys.insert(keys.end(), {key::variables, key::precision, key::compress});
    return keys;
  }();
  return all;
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
