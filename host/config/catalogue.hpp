#pragma once

// The tables of the SFIA catalogue, in inches.

#include "host/config/designation.hpp"

namespace bucklemap::detail {

std::optional<double> design_thickness(int mils);

/// Of a stud with this flange, in hundredths.
std::optional<double> stud_lip(int flange);

/// Its studs and then its tracks, by depth, flange and thickness.
const std::vector<Designation>& catalogue();

}  // namespace bucklemap::detail
