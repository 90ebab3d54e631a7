#include "host/design/inputs/plain_loading.hpp"

namespace bucklemap::detail {
namespace {

/// As shares of the peak compression. Files hold stresses to few digits, and from properties that
/// leave out the walls' own second moments.
constexpr double allowed_misfit = 0.005;

double misfit(std::span<const double> given, std::span<const double> plain) {
  const double peak = std::ranges::max(given);
  double worst = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const double difference = abs(given[i] / peak - plain[i]) / max(abs(plain[i]), 1.0);
    worst = std::isnan(difference) ? infinity : max(worst, difference);
  }
  return worst;
}

}  // namespace

std::optional<Loading> plain_loading(const Loading& nodal, const Geometry& geometry) {
  const std::span<const double> given = nodal.pattern().nodal;
  if (misfit(given, std::vector(given.size(), 1.0)) < allowed_misfit) return Loading();
  if (!geometry.is_custom() || geometry.drawing().moves()) return {};
  Section<double> section = geometry.drawing().outline();
  const AreaMoments<double> moments = area_moments(section);
  for (const bool restrained : {false, true}) {
    for (const Vector2<double>& side : Loading::sides) {
      Loading bending = Loading::bending(side, restrained);
      bending.pattern().apply<double>({}, moments, section);
      if (misfit(given, section.stress) < allowed_misfit) return bending;
    }
  }
  return {};
}

}  // namespace bucklemap::detail
