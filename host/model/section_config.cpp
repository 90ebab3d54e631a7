#include "host/model/section_config.hpp"

#include "host/model/model.hpp"
#include "host/section/member.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {

Config section_config(const Config& design) {
  const Settings settings(design, known_keys());
  Config exact{"analysis.method = \"exact\"\n", design.origin};
  for (const Key& key : Member::keys()) {
    const Value* given = settings.peek(key);
    if (given == nullptr || key.table == "member" || key.table == "analysis") continue;
    exact.text += fmt::format("{}.{} = {}\n", key.table, key.name, given->as_toml());
  }
  std::ranges::copy_if(design.overrides, std::back_inserter(exact.overrides),
                       [](const Config::Override& given) { return is_numbered(given.key); });
  return exact;
}

}  // namespace bucklemap::detail
