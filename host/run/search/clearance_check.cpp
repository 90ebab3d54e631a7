#include "host/run/search/clearance_check.hpp"

#include "host/config/keys.hpp"
#include "host/section/geometry/clearance.hpp"
#include "host/study/methods.hpp"

namespace bucklemap::detail {

std::unique_ptr<ClearanceCheck> ClearanceCheck::of(const Study& study) {
  const Method& method = *std::ranges::find(methods(), study.method, &Method::name);
  const bool is_drawn = std::ranges::count(method.keys, key::legs.name, &Key::name) > 0 &&
                        !study.find(key::area.name);
  if (!is_drawn || study.find(key::designation.name)) return nullptr;
  Settings settings(study.config, known_keys());
  Parameters own(settings, true);
  auto check = std::make_unique<ClearanceCheck>(study, own);
  const bool varies = std::ranges::any_of(own.all(), &Parameter::varies);
  return varies ? std::move(check) : nullptr;
}

ClearanceCheck::ClearanceCheck(const Study& study, Parameters& own) : geometry_(own) {
  for (const Parameter& each : own.all()) sources_.push_back(*study.find(each.name));
}

void ClearanceCheck::measure(const TileWork& tile, std::span<double> clearances) const {
  std::vector<double> point(sources_.size());
  Section<double> section;
  for (std::size_t row = 0; row < tile.rows(); ++row) {
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = tile.point(row)[sources_[i]];
    const bool is_solved = tile[ColumnPlan::status()][row] == code(Status::ok);
    clearances[row] =
        is_solved && geometry_.build(point, section) ? clearance_of(section) : not_a_number;
  }
}

}  // namespace bucklemap::detail
