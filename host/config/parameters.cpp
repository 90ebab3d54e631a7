#include "host/config/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "host/config/range.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr double governing_value = std::numeric_limits<double>::infinity();

double checked(const Parameter& parameter, const std::string& place, double number) {
  if (!parameter.domain.contains(number)) {
    refuse(place, "{}", parameter.domain.fault(parameter.name, number));
  }
  return number;
}

void read_list(Parameter& parameter, const Value& list) {
  parameter.form = Parameter::Form::list;
  for (const Value& item : list.as_list("[20, 50, 100]")) {
    parameter.values.push_back(checked(parameter, item.place, item.as_number()));
  }
  std::vector<double> sorted = parameter.values;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    refuse(list.place, "{} lists {} twice. Remove one.", parameter.name, *twice);
  }
}

void read_range(Parameter& parameter, const Value& table, bool sampled) {
  const Range range = Range::read(table);
  checked(parameter, table.place, range.from);
  checked(parameter, table.place, range.to);
  parameter.form = Parameter::Form::range;
  parameter.logarithmic = range.logarithmic;
  parameter.values = sampled ? std::vector{range.from, range.to}
                             : range.values(table, parameter.domain.is_whole());
  for (const double value : parameter.values) checked(parameter, table.place, value);
}

}  // namespace

bool Domain::contains(double value) const {
  if (kind == Kind::half_waves && value == governing_value) return true;
  return (kind == Kind::above ? value > low : value >= low) && value <= high &&
         (!is_whole() || value == std::floor(value));
}

std::string Domain::fault(std::string_view name, double value) const {
  std::string wanted = is_whole() ? "a whole number" : "a number";
  if (kind == Kind::above) {
    wanted += fmt::format(" above {}", low) + (high < huge ? fmt::format(", up to {}", high) : "");
  } else if (high < huge) {
    wanted += fmt::format(" from {} to {}", low, high);
  } else if (low > -huge) {
    wanted += fmt::format(" of {} or more", low);
  }
  if (std::abs(value) > huge && high >= huge) wanted += fmt::format(", under {} in size", huge);
  return fmt::format("{} = {} is out of range. Give {}{}.", name, value, wanted,
                     kind == Kind::half_waves ? ", or \"governing\"" : "");
}

std::size_t Parameters::add(const Key& key, const Domain& domain, std::optional<double> fallback) {
  const std::string name(key.name);
  if (const auto earlier = std::ranges::find(all_, name, &Parameter::name); earlier != all_.end())
    return earlier - all_.begin();
  if (fallback && settings_.peek(key) == nullptr) {
    all_.push_back({name, std::string(key.meaning), domain, settings_.origin()});
  } else {
    add(name, key.meaning, settings_.require(key), domain);
  }
  if (fallback && all_.back().values.empty()) all_.back().values = {*fallback};
  return all_.size() - 1;
}

OptionalParameter Parameters::add_if_given(const Key& key, const Domain& domain) {
  if (settings_.peek(key) == nullptr) return {};
  return add(key, domain);
}

std::size_t Parameters::add(const std::string& name, std::string_view meaning, const Value& given,
                            const Domain& domain) {
  const Value* overridden = settings_.take({"", name, ""});
  const Value& value = overridden != nullptr ? *overridden : given;
  Parameter parameter{name, std::string(meaning), domain, value.place};
  if (value.kind == Value::Kind::column) {
    parameter.form = Parameter::Form::column;
  } else if (value.kind == Value::Kind::list) {
    read_list(parameter, value);
  } else if (value.kind == Value::Kind::table) {
    read_range(parameter, value, sampled_);
  } else if (domain.kind == Domain::Kind::half_waves && value.kind == Value::Kind::text) {
    if (value.text != "governing") {
      refuse(value.place, "{} is {}. Give a whole number, or \"governing\".", name, value.shown());
    }
    parameter.values = {governing_value};
  } else {
    parameter.values = {checked(parameter, value.place, value.as_number())};
  }
  all_.push_back(std::move(parameter));
  return all_.size() - 1;
}

}  // namespace bucklemap::detail
