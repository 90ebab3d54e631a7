#pragma once

#include <map>
#include <string>
#include <vector>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// Columns of numbers by name. A mode is its number, and any other word NaN.
using Table = std::map<std::string, std::vector<double>>;

Table read_table(const std::string& name);

/// Solves the columns of `points` that name parameters, in one tile.
Table solve_on(const Backend& backend, const Table& points, const std::string& config = "");

/// On the fastest instruction set.
Table solve_all(const Table& points, const std::string& config = "");

/// Every instruction set, a GPU if there is one, and the GPU's pipeline on Thrust's host system.
std::vector<std::unique_ptr<Backend>> test_backends();

std::unique_ptr<Backend> make_thrust_host_backend(int devices);

}  // namespace bucklemap::detail
