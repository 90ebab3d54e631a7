#include "host/table/columns/likely_keys.hpp"

#include <algorithm>

#include "host/section/geometry/shapes.hpp"
#include "host/study/result_units.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// Words are between spaces. One of five letters or more may also be part of a longer one.
struct Likeness {
  std::string_view key;
  std::string_view words;
  /// Any of these clears it.
  std::string_view unless = {};
  /// A unit of this kind is sign enough, in a design.
  std::optional<UnitKind> kind = {};
};

constexpr std::string_view words_of_results =
    "capacity strength allowable available nominal resistance critical phi ref reference test "
    "measured expected weight cost price case combination ratio utilisation utilization no id";

constexpr std::array likenesses{
    Likeness{"hole_depth", "hole holes punchout knockout perforation"},
    Likeness{"bridging_spacing", "bridging bracing brace ly kyly", "unbraced"},
    Likeness{"length_factor", "kl klx kly kxlx effective kfactor", "area width inertia modulus"},
    Likeness{"length_factor_twist", "kt kz ktlt"},
    Likeness{"radius", "radius ri", "gyration"},
    Likeness{"nu", "poisson"},
    Likeness{"E", "young elasticity modulus", "section shear plastic"},
    Likeness{"required_moment_2", "my muy", "inertia"},
    Likeness{"required_moment", "moment bending m mx mux ma mr med msd mf mmax", "inertia",
             unit_kind::moment},
    Likeness{"required_shear", "shear v va vr ved vsd vf vmax", "centre center modulus"},
    Likeness{"required_load", "load loads axial thrust force compression p pa pr pf n ned nsd",
             "factor", unit_kind::force},
    Likeness{"length", "length height span unbraced storey len ht h l lx lb lu",
             "wavelength web flange lip depth width thick thk radius spacing gauge bearing "
             "deflection centroid centre t d b r rx ry xo oc",
             unit_kind::length}};

/// For a key that takes a word: the words of a heading that gives it away, and those of its cells.
struct WordLikeness {
  std::string_view key, headings, cells;
};

constexpr std::array word_likenesses{
    WordLikeness{"basis", "", "lrfd asd"},
    WordLikeness{
        "ends", "fixity endcondition endrestraint boundary",
        "pinned fixed fixedfree fixedpinned fixedguided pinnedpinned fixedfixed cantilever"},
    WordLikeness{"units", "", "nmm kipin"}, WordLikeness{"dimensions", "", "outside midline"},
    WordLikeness{"shape", "", ""}};

bool has_any(std::string_view heading, std::string_view words) {
  constexpr std::size_t least_part = 5;
  const std::vector<std::string> own = words_between(lower_case(heading), " _-,./*:#\n0123456789");
  const std::string letters = folded(heading);
  return std::ranges::any_of(words_between(words, " "), [&](const std::string& word) {
    return std::ranges::count(own, word) > 0 ||
           (word.size() >= least_part && letters.find(word) != std::string::npos);
  });
}

/// A lone I may be anything.
std::vector<std::string> shape_words() {
  std::vector<std::string> words;
  for (const Shape& shape : shapes()) {
    if (shape.name.size() > 1) words.push_back(folded(shape.name));
  }
  return words;
}

bool is_near_miss(const std::string& letters, const Key& key) {
  const std::string wanted = folded(key.name);
  // "Model" and "Unit" are more often labels than slips.
  if (wanted.size() < 4 || letters.size() > 2 * wanted.size() ||
      (!key.is_parameter() && letters + 's' == wanted)) {
    return false;
  }
  return edit_distance(letters, wanted) <= (wanted.size() >= 8 ? 2 : 1);
}

/// As when a table of results is solved again.
bool is_output(std::string_view name) {
  if (name.starts_with("input_")) return true;
  return name.size() > 1 && (name[0] == 'P' || name[0] == 'M' || name[0] == 'V') && name != "My" &&
         unit_kind_of(name).has_dimension() &&
         (name[1] != '_' || name.substr(1).starts_with("_lrfd") ||
          name.substr(1).starts_with("_asd"));
}

std::string likely_number(const ColumnName& column, std::span<const std::string> cells,
                          const std::function<bool(std::string_view)>& is_known, bool is_design) {
  const bool is_result =
      has_any(column.name, words_of_results) && !has_any(column.name, "required");
  if (is_output(column.name) || is_result) return {};
  // A load factor is not a load, but a factored load is.
  const std::string name = respelt(lower_case(column.name), std::array{Spelling{"factored", ""}});
  std::optional<Unit> unit = Unit::read(column.unit);
  if (!unit && !cells.empty()) unit = Unit::read(read_amount(cells.front()).unit);
  for (const bool by_unit : {false, true}) {
    for (const Likeness& each : likenesses) {
      const bool has_kind = unit && unit->kind == each.kind;
      const bool is_alike = by_unit
                                ? has_kind && is_design
                                : has_any(column.name, each.words) &&
                                      (has_kind || !unit || !each.kind || column.name.size() > 3);
      if (is_alike && is_known(each.key) && !has_any(name, each.unless))
        return std::string(each.key);
    }
  }
  return {};
}

}  // namespace

bool holds_amount(std::string_view cell) {
  const ReadNumber number = read_amount(cell).number;
  return number.ambiguous || number.value.value_or(0) != 0;
}

std::string likely_key(const ColumnName& column, std::span<const std::string> cells,
                       std::span<const Key> keys, bool is_design) {
  const bool has_numbers = cells.empty() || std::ranges::any_of(cells, holds_amount);
  const auto is_known = [keys](std::string_view name) {
    return std::ranges::count(keys, name, &Key::name) > 0;
  };
  for (const auto& [key, headings, words] : word_likenesses) {
    const std::vector<std::string> own = key == "shape" ? shape_words() : words_between(words, " ");
    const auto is_own = [&own](const std::string& cell) {
      return std::ranges::count(own, folded(cell)) > 0;
    };
    if (!cells.empty() && is_known(key) &&
        (std::ranges::all_of(cells, is_own) || (!has_numbers && has_any(column.name, headings)))) {
      return std::string(key);
    }
  }
  const std::string letters = folded(column.name);
  const Key* nearest_key = nullptr;
  for (const Key& key : keys) {
    const bool takes_numbers = key.kind == Key::Kind::number || key.kind == Key::Kind::fineness;
    if (key.kind == Key::Kind::option || letters == folded(key.name) ||
        (takes_numbers != has_numbers && !cells.empty()) || !is_near_miss(letters, key)) {
      continue;
    }
    if (nearest_key == nullptr || edit_distance(letters, folded(key.name)) <
                                      edit_distance(letters, folded(nearest_key->name))) {
      nearest_key = &key;
    }
  }
  if (nearest_key != nullptr) return std::string(nearest_key->name);
  return has_numbers ? likely_number(column, cells, is_known, is_design) : "";
}

}  // namespace bucklemap::detail
