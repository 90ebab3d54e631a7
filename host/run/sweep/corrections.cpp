#include "host/run/sweep/corrections.hpp"

#include "host/section/member/member.hpp"
#include "host/study/corners.hpp"
#include "host/study/study.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// A merged file lists several.
bool was_written_by(const Layout& layout, std::string_view release) {
  return (" " + layout.text("version")).find(fmt::format(" {}.", release)) != std::string::npos;
}

bool has_output(const Layout& layout, std::string_view part_of_name) {
  return std::ranges::any_of(layout.datasets, [part_of_name](const Dataset& dataset) {
    return dataset.name.find(part_of_name) != std::string::npos;
  });
}

bool has_minima(const Layout& layout) {
  return has_output(layout, "_local") || has_output(layout, "_distortional");
}

class OldSweep {
 public:
  explicit OldSweep(const ResultReader& reader)
      : layout_(reader.layout()), config_(reader.config()), settings_(config_, known_keys()) {}

  std::optional<std::string_view> corrected_in_0_3() {
    const std::string method = layout_.text("method");
    if (method == "design") return "its strengths may be too high";
    if (method != "exact" && method != "overall") return {};
    if (method == "overall" && gives("spring") && gives("length_factor"))
      return "its loads on springs, with a length factor, may be too high";
    if (method == "overall" && gives("bending") && (gives("fixed") || gives("restraints")))
      return "a member that cannot buckle may have a root";
    const bool is_supported = gives("spring") || gives("restraints") || gives("ties");
    if (method == "exact" && is_supported && has_minima(layout_))
      return "its minima and shares may be false at long waves";
    return gives("lip") || gives("bends") ? corrected_lips(method) : std::nullopt;
  }

 private:
  bool gives(std::string_view start_of_key) const {
    return std::ranges::any_of(settings_.described(), [start_of_key](const auto& given) {
      return given.first.starts_with(start_of_key);
    });
  }

  std::optional<std::string_view> corrected_lips(std::string_view method) {
    constexpr std::string_view nameless = "a lip within its bend may lack its distortional mode";
    const bool tells_modes_apart = method == "exact" && (has_minima(layout_) || gives("pure"));
    Parameters parameters(settings_, Sampling::read(settings_).has_value());
    const Geometry geometry(parameters);
    std::optional<std::string_view> fault;
    if (geometry.is_custom()) {
      if (tells_modes_apart && geometry.drawing().has_bend_at_tip()) fault = nameless;
      return fault;
    }
    Section<double> section;
    for_each_corner(parameters.all(), [&](std::span<const double> point) {
      if (!geometry.build(point, section)) {
        fault = "lips that overlap have a result";
      } else if (tells_modes_apart && !geometry.topology().flats.of_wall[1] &&
                 section.width(section.walls[0]) < 2e-3 * section.width(section.walls[1])) {
        fault = nameless;
      }
    });
    return fault;
  }

  const Layout& layout_;
  Config config_;
  Settings settings_;
};

}  // namespace

std::optional<std::string> correction_of(const ResultReader& reader) {
  const Layout& layout = reader.layout();
  if (!was_written_by(layout, "0.1") && !was_written_by(layout, "0.2")) return {};
  const std::optional<std::string_view> fault = OldSweep(reader).corrected_in_0_3();
  if (!fault) return {};
  return fmt::format("a version before 0.3 wrote some or all of this, and {}.", *fault);
}

std::optional<std::string> known_fault(const ResultReader& reader) {
  constexpr const char* remedy = " Sweep it again with --force.";
  if (const auto correction = correction_of(reader)) return *correction + remedy;
  if (!was_written_by(reader.layout(), "0.1") || !has_minima(reader.layout())) return {};
  return std::string(
             "Bucklemap 0.1 wrote some or all of this, and could miss a minimum of the signature "
             "curve, most often with unequal walls.") +
         remedy;
}

}  // namespace bucklemap::detail
