#include "host/model/column_plan.hpp"

#include <algorithm>

namespace bucklemap::detail {

Launch ColumnPlan::add_kernel(const AnyKernel& kernel) {
  kernels_.push_back(kernel);
  return {kernels_.size() - 1};
}

ColumnId ColumnPlan::add(const std::string& name) {
  if (std::ranges::count(names_, name) > 0) throw std::logic_error("two columns are named " + name);
  names_.push_back(name);
  return {0, names_.size() - 1};
}

ColumnId ColumnPlan::publish(Output output, ColumnId column) {
  outputs_.push_back({std::move(output), column});
  return column;
}

ColumnId ColumnPlan::publish(Output output) {
  const ColumnId column = add(output.name);
  return publish(std::move(output), column);
}

ColumnId ColumnPlan::republish(const std::string& name) {
  return std::ranges::find(outputs_, name, &Output::name)->column = add(name + " as published");
}

std::vector<OutputColumn> ColumnPlan::outputs() const {
  std::vector<OutputColumn> all = outputs_;
  all.push_back(
      {{"status",
        "ok, or why there is no result",
        Output::Type::flag,
        {status_names.begin(), status_names.begin() + static_cast<int>(last_status_) + 1}},
       status()});
  return all;
}

std::optional<OutputColumn> ColumnPlan::verdict() const {
  const auto found = std::ranges::find_if(outputs_, is_verdict, &Output::name);
  if (found == outputs_.end()) return {};
  return *found;
}

std::vector<std::size_t> ColumnPlan::table_sizes() const {
  std::vector<std::size_t> sizes{names_.size()};
  if (kernels_.empty()) sizes.insert(sizes.end(), {0, first_result_column});
  for (const AnyKernel& kernel : kernels_) {
    sizes.insert(sizes.end(), {sizes_of(kernel).inputs, sizes_of(kernel).outputs});
  }
  return sizes;
}

Output mode_output() {
  return {"mode", "governing mode", Output::Type::flag, {mode_names.begin(), mode_names.end()}};
}

}  // namespace bucklemap::detail
