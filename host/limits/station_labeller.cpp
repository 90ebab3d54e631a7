#include "host/limits/station_labeller.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {

StationLabeller::StationLabeller(const Study& study, LimitKind kind, std::size_t along,
                                 std::unique_ptr<Worker> worker)
    : study_(study), kind_(kind), along_(along), solver_(study, std::move(worker)) {
  const auto m = study.find("m");
  if (m && study.parameters[*m].values.front() == governing) governing_m_ = m;
  const auto has = [&study](std::string_view name) {
    return std::ranges::count(study.outputs, name, &Output::name) > 0;
  };
  const std::string& place = study.config.origin;
  if (!study.model->plan().verdict())
    refuse(
        place,
        "this config has no governing mode. Give a length, with the classical, exact, overall or "
        "design method.");
  if (kind == LimitKind::half_waves && !governing_m_) {
    refuse(place, "m is fixed, so it has no limits. Set m = \"governing\".");
  }
  if (kind == LimitKind::euler && !(has("k_web") && has("k_flexural"))) {
    refuse(place, "Euler's line compares the classical models web and flexural. Select both.");
  }
}

Output StationLabeller::labelled(LimitKind kind) {
  if (kind == LimitKind::half_waves) return {"half_waves", "governing m", Output::Type::whole};
  return {
      "euler", "Euler's k against the web model's", Output::Type::flag, {"low", "within", "high"}};
}

std::span<const double> StationLabeller::result(std::string_view name) const {
  const auto output = std::ranges::find(study_.outputs, name, &Output::name);
  return output != study_.outputs.end() ? solver_.result(*output) : std::span<const double>();
}

void StationLabeller::label(const Columns& lines, std::span<Station> stations) {
  Columns& parameters = solver_.parameters();
  parameters.resize(lines.count(), stations.size());
  for (std::size_t i = 0; i < lines.count(); ++i) {
    for (std::size_t row = 0; row < stations.size(); ++row) {
      parameters[i][row] = i == along_ ? stations[row].position : lines[i][stations[row].line];
    }
  }
  solver_.solve();
  const std::span<const double> values = solver_.result(study_.outputs.front());
  const std::span<const double> modes = solver_.result(*study_.model->plan().verdict());
  for (std::size_t row = 0; row < stations.size(); ++row) {
    stations[row].value = values[row];
    stations[row].mode = modes[row];
  }
  if (kind_ == LimitKind::mode) label_modes(stations);
  if (kind_ == LimitKind::half_waves) label_half_waves(stations);
  if (kind_ == LimitKind::euler) label_euler(stations);
}

void StationLabeller::label_modes(std::span<Station> stations) {
  const Rivals rivals = study_.model->rivals();
  const std::span<const double> half_waves = result("half_waves");
  for (std::size_t row = 0; row < stations.size(); ++row) {
    Station& station = stations[row];
    station.label = {station.mode, 0, !half_waves.empty() && half_waves[row] > 1 ? 1.0 : 0.0};
    for (std::size_t i = 0; i < rivals.values.size(); ++i) {
      station.margins.at(i) = solver_.column(rivals.values[i])[row] / station.value - 1;
      if (station.margins.at(i) == 0) station.label[1] = static_cast<double>(i);
    }
    if (rivals.naming_margin) station.margins[4] = solver_.column(*rivals.naming_margin)[row];
  }
  if (governing_m_) add_rival(stations, 5, [](std::size_t) { return 1.0; });
}

void StationLabeller::label_half_waves(std::span<Station> stations) {
  const std::span<const double> half_waves = result("half_waves");
  for (std::size_t row = 0; row < stations.size(); ++row) stations[row].label[0] = half_waves[row];
  add_rival(stations, 0, [&](std::size_t row) { return stations[row].label[0] + 1; });
  add_rival(stations, 1,
            [&](std::size_t row) { return std::max(stations[row].label[0] - 1, 1.0); });
  add_rival(stations, 2, [](std::size_t) { return 1.0; });
}

void StationLabeller::label_euler(std::span<Station> stations) const {
  const std::span<const double> euler = result("k_flexural");
  const std::span<const double> web = result("k_web");
  for (std::size_t row = 0; row < stations.size(); ++row) {
    const double excess = euler[row] / web[row] - 1;
    stations[row].label[0] = excess < -0.1 ? 0 : excess <= 0.1 ? 1 : 2;
    stations[row].margins[0] = std::abs(std::abs(excess) - 0.1);
  }
}

void StationLabeller::add_rival(std::span<Station> stations, std::size_t margin,
                                const std::function<double(std::size_t)>& half_waves) {
  const std::span<double> m = solver_.parameters()[*governing_m_];
  for (std::size_t row = 0; row < stations.size(); ++row) m[row] = half_waves(row);
  solver_.solve();
  const std::span<const double> values = solver_.result(study_.outputs.front());
  for (std::size_t row = 0; row < stations.size(); ++row) {
    stations[row].margins.at(margin) = values[row] / stations[row].value - 1;
  }
}

}  // namespace bucklemap::detail
