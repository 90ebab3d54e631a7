#include "host/model/plan/column_plan.hpp"

#include "host/text/precondition.hpp"

#include <algorithm>

namespace bucklemap::detail {

Launch ColumnPlan::add_kernel(const AnyKernel& kernel) {
  kernels_.push_back(kernel);
  return {kernels_.size() - 1};
}

ColumnId ColumnPlan::add(const std::string& name) {
  precondition(std::ranges::count(names_, name) == 0, "no two columns have one name");
  names_.push_back(name);
  return {0, names_.size() - 1};
}

ColumnId ColumnPlan::publish(Output output, ColumnId column) {
  precondition(find_quantity(output.name) != nullptr || is_slope(output.name),
               "an output has a row in host/config/outputs.cpp");
  outputs_.push_back({std::move(output), column});
  return column;
}

ColumnId ColumnPlan::publish(Output output) {
  const ColumnId column = add(output.name);
  return publish(std::move(output), column);
}

ColumnId ColumnPlan::publish_parameter(Output output) {
  const ColumnId column = add("the parameter " + output.name);
  outputs_.push_back({std::move(output), column});
  return column;
}

void ColumnPlan::withdraw(const std::string& name) {
  std::erase_if(outputs_, [&name](const Output& output) { return output.name == name; });
}

ColumnId ColumnPlan::republish(const std::string& name) {
  return std::ranges::find(outputs_, name, &Output::name)->column = add(name + " as published");
}

std::vector<OutputColumn> ColumnPlan::outputs() const {
  std::vector<OutputColumn> all = outputs_;
  all.push_back(
      {flag_named("status", std::span(status_names).first(static_cast<int>(last_status_) + 1)),
       status()});
  return all;
}

std::optional<OutputColumn> ColumnPlan::failure_mode() const {
  const auto found = std::ranges::find_if(outputs_, is_failure_mode, &Output::name);
  if (found == outputs_.end()) return {};
  return *found;
}

double ColumnPlan::blank_of(ColumnId column) const {
  const auto found = std::ranges::find(outputs_, column, &OutputColumn::column);
  const bool is_whole = found != outputs_.end() && found->type != Output::Type::real;
  return is_whole || column == mode() || column == status() ? 0 : not_a_number;
}

std::vector<std::size_t> ColumnPlan::table_sizes() const {
  std::vector<std::size_t> sizes{names_.size()};
  if (kernels_.empty()) sizes.insert(sizes.end(), {0, first_result_column});
  for (const AnyKernel& kernel : kernels_) {
    sizes.insert(sizes.end(), {sizes_of(kernel).inputs, sizes_of(kernel).outputs});
  }
  return sizes;
}

Output mode_output() { return flag_named("mode", mode_names); }

}  // namespace bucklemap::detail
