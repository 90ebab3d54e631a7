#include "host/config/settings.hpp"

#include <algorithm>

#include "host/config/given_units.hpp"
#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::vector<std::string> distinct(std::span<const Key> keys, std::string_view Key::* part) {
  std::vector<std::string> words;
  for (const Key& key : keys) {
    if (std::ranges::find(words, key.*part) == words.end()) words.emplace_back(key.*part);
  }
  return words;
}

const Key& known_key(std::span<const Key> known, const Value& value) {
  const auto key = std::ranges::find(known, value.name, &Key::name);
  if (key != known.end()) return *key;
  const Key& likely =
      *std::ranges::find(known, nearest(value.name, distinct(known, &Key::name)), &Key::name);
  refuse(value.place, "unknown key {}. Did you mean \"{}\" ({}, in [{}])?", in_quotes(value.name),
         likely.name, likely.meaning, likely.table);
}

void check_table(std::span<const Key> known, const Value& table, const Value& entry) {
  const Key& key = known_key(known, entry);
  if (key.table != table.name) {
    refuse(entry.place, "{} is in the wrong table. Move it under [{}].", entry.name, key.table);
  }
}

NameKinds kinds_in(const Value* designation) {
  if (designation == nullptr) return {NamedSizes::sfia};
  NameKinds kinds = NameKinds::of(designation->text);
  for (const Value& item : designation->items) kinds.set |= NameKinds::of(item.text).set;
  return kinds.set != 0 ? kinds : NameKinds{NamedSizes::sfia};
}

}  // namespace

Settings::Settings(const Config& config, std::span<const Key> known, const PointByPoint& varying)
    : known_(known),
      amounts_(varying.amounts),
      origin_(config.origin),
      has_text_(!config.text.empty()) {
  const Value document = parse_document(config.text, config.origin);
  std::vector<std::string> tables = distinct(known, &Key::table);
  tables.emplace_back(key::reduce.name);
  for (const Value& table : document.items) {
    const bool is_table = table.kind == Value::Kind::table;
    if (table.name == key::reduce.name) {
      set(table);
      continue;
    }
    if (!is_table || std::ranges::find(tables, table.name) == tables.end()) {
      if (!is_table || table.find("from") != nullptr) check_table(known, document, table);
      refuse(table.place, "unknown table {}. Did you mean [{}]?", in_quotes(table.name),
             nearest(table.name, tables));
    }
    for (const Value& entry : table.items) {
      check_table(known, table, entry);
      set(entry);
    }
  }
  for (const Config::Override& given : config.overrides) {
    set(parse_value(given.key, given.value, given.place.empty() ? given.key : given.place));
  }
  name_kinds_ = varying.names.set != 0 ? varying.names : kinds_in(peek(key::designation));
  for (const ColumnSetting& column : varying.columns)
    set({Value::Kind::column, column.name, column.place}, true);
  for (const Config::Override& word : varying.words)
    set(parse_value(word.key, word.value, word.place), true);
  for (const Entry& entry : entries_) {
    if (is_numbered(entry.value.name) || entry.value.name == key::reduce.name) continue;
    if (entry.value.name.starts_with("node0_") || entry.value.name == "leg0" ||
        entry.value.name == "turn0")
      refuse(entry.value.place, "{} names no entry. Count the entries of a list from 1.",
             entry.value.name);
    known_key(known, entry.value);
  }
  settle_units(varying.usual_units);
}

void Settings::settle_units(const SteelUnits* usual) {
  for (Entry& entry : entries_) list_amounts(entry.value, known_, amounts_);
  UnitSystem& system = units_.system;
  if (const Value* named = take(key::units)) {
    system = UnitSystem(read_system_name(*named));
  } else {
    if (usual == nullptr && goes_by_designation())
      usual = &units_of_names(name_kinds_, peek(key::designation)->place);
    system = usual != nullptr ? UnitSystem(*usual) : UnitSystem::implied_by(amounts_);
  }
  for (Entry& entry : entries_) convert_amounts(entry.value, known_, system);
  if (const Value* chosen = take(key::output_units))
    units_.chosen = read_output_units(*chosen, system);
}

bool Settings::goes_by_designation() const {
  const Value* given = peek(key::designation);
  if (given == nullptr || given->kind != Value::Kind::column) return given != nullptr;
  return std::ranges::none_of(std::array{key::web, key::eta, key::nodes, key::legs},
                              [this](const Key& size) { return peek(size) != nullptr; });
}

UnitKind Settings::unit_kind(std::string_view name) const { return unit_kind_of_key(name, known_); }

void Settings::set(Value value, bool is_of_table) {
  std::erase_if(entries_, [&value](const Entry& entry) { return entry.value.name == value.name; });
  entries_.push_back({std::move(value), is_of_table});
}

const Value* Settings::peek(const Key& key) const {
  for (const Entry& entry : entries_) {
    if (entry.value.name == key.name) return &entry.value;
  }
  return nullptr;
}

const Value* Settings::take(const Key& key) {
  for (Entry& entry : entries_) entry.read = entry.read || entry.value.name == key.name;
  return peek(key);
}

const Value& Settings::require(const Key& key) {
  if (const Value* value = take(key)) return *value;
  refuse(origin_, "{} ({}) is missing. {}", key.name, key.meaning,
         has_text_ ? fmt::format("Add it under [{}].", key.table) : "Give it a value.");
}

std::map<std::string, std::string> Settings::described() const {
  std::map<std::string, std::string> texts;
  for (const Entry& entry : entries_) {
    if (entry.value.name != key::reduce.name) {
      texts[entry.value.name] = entry.value.canonical();
      continue;
    }
    for (const Value& part : entry.value.items) texts["reduce." + part.name] = part.canonical();
  }
  return texts;
}

std::vector<std::string> Settings::refuse_unread(std::string_view reader) const {
  std::vector<std::string> unread;
  for (const Entry& entry : entries_) {
    if (entry.read) continue;
    if (!entry.is_of_table) {
      refuse(entry.value.place, "{} has no use with {} and the other keys given. Remove it.",
             entry.value.name, reader);
    }
    unread.push_back(entry.value.name);
  }
  return unread;
}

}  // namespace bucklemap::detail
