#include "host/run/sweep/versions.hpp"

#include <map>
#include <sstream>

#include <bucklemap/bucklemap.hpp>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

using Release = std::pair<int, int>;

/// A merged file of an earlier version may list several, with the oldest first.
Release oldest_release(const Layout& layout) {
  Release release{};
  char point = 0;
  std::istringstream(layout.text("version")) >> release.first >> point >> release.second;
  return release;
}

}  // namespace

bool is_of_this_version(const Layout& layout) { return layout.text("version") == version(); }

std::optional<std::string> changes_since(const Layout& layout) {
  // The latest release that has corrected each method's results.
  static const std::map<std::string, Release> corrected{
      {"exact", {0, 4}}, {"overall", {0, 3}}, {"design", {0, 4}}};
  const auto found = corrected.find(layout.text("method"));
  if (found == corrected.end() || oldest_release(layout) >= found->second) return {};
  return fmt::format(
      "Bucklemap {} wrote this, and some results of the {} method have been corrected since. "
      "CHANGELOG.md lists them. Sweep it again to have today's.",
      layout.text("version"), found->first);
}

}  // namespace bucklemap::detail
