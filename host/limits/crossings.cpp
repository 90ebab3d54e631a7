#include "host/limits/crossings.hpp"

#include <algorithm>
#include <utility>
#include "host/text/precondition.hpp"

namespace bucklemap::detail {
namespace {

/// Neighbouring stations between which there is more to find.
using Chain = std::vector<Station>;

/// Whether a margin is lowest at `middle`, and low enough that it may touch zero nearby.
bool dips(const Station& before, const Station& middle, const Station& after) {
  constexpr double noise = 1e-9;
  for (std::size_t i = 0; i < middle.margins.size(); ++i) {
    const double low = middle.margins[i];
    const double left = before.margins[i] - low;
    const double right = after.margins[i] - low;
    if (low > noise && left >= 0 && right >= 0 && low < 2 * std::max(left, right)) return true;
  }
  return false;
}

void scan(std::span<const Station> stations, double width, std::vector<Chain>& chains,
          std::vector<Crossing>& crossings) {
  bool extends = false;
  bool dip_here = false;
  for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
    const Station& here = stations[i];
    const Station& next = stations[i + 1];
    const bool changes = here.label != next.label;
    const bool dip_next = i + 2 < stations.size() && dips(here, next, stations[i + 2]);
    const bool narrow = next.position - here.position <= width;
    const bool refine = !narrow && (changes || dip_here || dip_next);
    if (narrow && changes) crossings.push_back({here, next});
    if (refine && !extends) chains.push_back({here});
    if (refine) chains.back().push_back(next);
    extends = refine;
    dip_here = dip_next;
  }
}

}  // namespace

std::vector<Crossing> find_crossings(std::size_t lines, std::span<const double> positions,
                                     double width, const LabelStations& label) {
  precondition(positions.size() > 1, "a line has two ends");
  std::vector<Station> fresh;
  for (std::size_t line = 0; line < lines; ++line) {
    for (const double position : positions) fresh.push_back({line, position});
  }
  label(fresh);
  std::vector<Chain> chains;
  std::vector<Crossing> crossings;
  for (std::size_t line = 0; line < lines; ++line) {
    scan(std::span(fresh).subspan(line * positions.size(), positions.size()), width, chains,
         crossings);
  }

  // All chains advance together, so that each label fills its SIMD lanes.
  while (!chains.empty()) {
    fresh.clear();
    for (const Chain& chain : chains) {
      for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
        fresh.push_back({chain[i].line, (chain[i].position + chain[i + 1].position) / 2});
      }
    }
    label(fresh);
    std::vector<Chain> narrower;
    Chain merged;
    auto middle = fresh.begin();
    for (const Chain& chain : chains) {
      merged.assign(1, chain.front());
      for (std::size_t i = 1; i < chain.size(); ++i)
        merged.insert(merged.end(), {*middle++, chain[i]});
      scan(merged, width, narrower, crossings);
    }
    chains = std::move(narrower);
  }
  std::ranges::sort(crossings, {}, [](const Crossing& crossing) {
    return std::pair(crossing.below.line, crossing.below.position);
  });
  return crossings;
}

}  // namespace bucklemap::detail
