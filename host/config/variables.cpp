#include "host/config/variables.hpp"

#include <algorithm>

#include "host/config/outputs.hpp"
#include "host/formula/formula.hpp"
#include "host/units/amount.hpp"

namespace bucklemap::detail {
namespace {

/// Result files, optima and Python's functions have these for their own use.
constexpr std::string_view reserved_words =
    "axes backend complete config draws format_version integrity origin outputs percent_done point "
    "reduce reduced_over reduced_points sample sampled scattered shard_count shard_index version "
    "governing chosen simd threads optimise maximise minimise for_each evaluations front_points "
    "dimension_tolerance binding at_range_ends warnings search";

/// Empty if it is free.
std::string use_of_name(const std::string& name, std::span<const Key> known) {
  const std::string lower = lower_case(name);
  for (const Key& key : known) {
    if (folded(key.name) == folded(name)) return fmt::format("a key of [{}]", key.table);
  }
  if (is_numbered(lower)) return "of the form that names an entry of a list";
  // These are in a buckle's table alone, which has no parameters.
  const bool is_coordinate = name == "x" || name == "y" || name == "z";
  if (is_main_form(name) && !is_coordinate) return "an output";
  const bool is_reserved = std::ranges::count(words_between(reserved_words, " "), lower) > 0;
  return is_reserved || lower.starts_with("override_") ? "reserved" : "";
}

}  // namespace

bool holds_variables(const Value& setting) {
  return setting.name == variables_table && setting.kind == Value::Kind::table;
}

std::optional<UnitKind> kind_by_unit(const Value& value) {
  if (value.kind == Value::Kind::text && !is_formula(value.text)) {
    const std::optional<Unit> unit = Unit::read(read_amount(value.text).unit);
    if (unit && unit->kind != unit_kind::ratio) return unit->kind;
  }
  for (const Value& item : value.items) {
    if (const std::optional<UnitKind> kind = kind_by_unit(item)) return kind;
  }
  return {};
}

void declare_variables(const Value& table, std::span<const Key> known,
                       std::vector<Variable>& variables) {
  constexpr std::size_t most = 256;
  constexpr std::size_t longest = 64;
  for (const Value& entry : table.items) {
    const std::string& name = entry.typed_name;
    if (!is_name(name) || name.size() > longest) {
      refuse(entry.place,
             "{} cannot be a variable's name. Start it with a letter, and give up to {} letters, "
             "digits and underscores.",
             in_quotes(name), longest);
    }
    if (const std::string use = use_of_name(name, known); !use.empty())
      refuse(entry.place, "{} is {}, so no variable can have that name. Choose another.", name,
             use);
    if (find_variable(variables, name) != nullptr) continue;
    if (variables.size() == most)
      refuse(entry.place, "there are over {} variables. Give fewer.", most);
    variables.push_back({name, kind_by_unit(entry).value_or(unit_kind::ratio)});
  }
}

std::vector<Variable> declared_variables(const Config& config, std::span<const Key> known) {
  std::vector<Value> settings = parse_document(config.text, config.origin).items;
  for (const Config::Override& given : config.overrides) {
    if (given.key == variables_table)
      settings.push_back(parse_value(given.key, given.value, given.place));
  }
  std::vector<Variable> variables;
  for (const Value& setting : settings) {
    if (holds_variables(setting)) declare_variables(setting, known, variables);
  }
  return variables;
}

const Variable* find_variable(std::span<const Variable> variables, std::string_view name) {
  const auto found = std::ranges::find(variables, lower_case(name),
                                       [](const Variable& each) { return lower_case(each.name); });
  return found != variables.end() ? &*found : nullptr;
}

}  // namespace bucklemap::detail
