#include "host/design/standards.hpp"

#include "host/design/aisi/s100.hpp"

namespace bucklemap::detail {

const Standard& read_standard(Settings& settings) {
  // The first is the default.
  const std::array standards{&aisi_s100_16(), &aisi_s100_24()};

  const Value* given = settings.take(key::standard);
  if (given == nullptr) return *standards.front();
  std::vector<std::string> words;
  words.reserve(standards.size());
  for (const Standard* standard : standards) words.emplace_back(standard->facts.word);
  return *standards.at(given->as_choice(words));
}

}  // namespace bucklemap::detail
