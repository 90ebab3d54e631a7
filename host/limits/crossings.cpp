#include "host/limits/crossings.hpp"

#include "host/text/precondition.hpp"

namespace bucklemap::detail {

std::vector<Crossing> find_crossings(const CrossingTask& task, const LabelPoints& label) {
  precondition(task.positions.size() > 1, "a line has two ends");
  std::vector<LinePoint> points;
  for (std::uint32_t line = 0; line < task.lines; ++line) {
    for (const double position : task.positions) points.push_back({line, true, 0, position});
    points.back().is_linked = false;
  }
  label(points);

  // All lines advance together, so that each label fills its SIMD lanes.
  std::vector<Crossing> crossings;
  std::vector<Fate> fates;
  std::vector<LinePoint> fresh;
  std::vector<LinePoint> next;
  while (!points.empty()) {
    fates.clear();
    fresh.clear();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Fate fate = fates.emplace_back(fate_of(points, i, task.width));
      if (fate == Fate::crossing) crossings.push_back(Crossing::between(points[i], points[i + 1]));
      if (fate == Fate::halved) fresh.push_back(LinePoint::between(points[i], points[i + 1]));
    }
    if (!fresh.empty()) label(fresh);
    next.clear();
    auto middle = fresh.begin();
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (is_kept(fates.data(), i))
        next.emplace_back(points[i]).is_linked = fates[i] == Fate::halved;
      if (fates[i] == Fate::halved) next.push_back(*middle++);
    }
    std::swap(points, next);
  }
  return crossings;
}

}  // namespace bucklemap::detail
