#include "host/cli/commands.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {

Config Arguments::read_config(const std::string& command) const {
  for (const std::string& source : {config, input}) {
    std::error_code ignored;
    if (std::filesystem::equivalent(source, output, ignored)) {
      refuse(output, "the output is also the input. Choose another name.");
    }
  }
  Config read = config.empty() ? Config{"", command} : Config::from_file(config);
  read.overrides = overrides;
  return read;
}

}  // namespace bucklemap::detail
