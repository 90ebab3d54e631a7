#include "host/design/standards.hpp"

#include "host/design/aisi/s100.hpp"

namespace bucklemap::detail {

std::vector<const Standard*> standards() { return {&aisi_s100_16(), &aisi_s100_24()}; }

const Standard& read_standard(Settings& settings) {
  const std::vector<const Standard*> known = standards();
  const Value* given = settings.take(key::standard);
  if (given == nullptr) return *known.front();
  std::vector<std::string> words;
  words.reserve(known.size());
  for (const Standard* standard : known) words.emplace_back(standard->facts.word);
  return *known.at(given->as_choice(words));
}

}  // namespace bucklemap::detail
