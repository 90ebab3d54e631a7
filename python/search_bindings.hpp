#pragma once

#include <nanobind/nanobind.h>

/// What the optimiser needs of the engine, and what others need to know of formulas.
void bind_search(nanobind::module_& module);
