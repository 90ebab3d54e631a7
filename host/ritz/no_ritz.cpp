// Stands in for the Ritz solvers in a quick build.

#include <stdexcept>

#include "host/ritz/ends/fixed_ends.hpp"
#include "host/ritz/shear/sheared_section.hpp"

namespace bucklemap::detail {
namespace {

[[noreturn]] void lack(const std::string& what) {
  throw std::runtime_error("this quick build cannot solve " + what + ". Run scripts/build.sh.");
}

}  // namespace

// NOLINTBEGIN(readability-convert-member-functions-to-static)
FixedEndsRoot FixedEnds::solve(const ExactSection& /*section*/, Buckle* /*buckle*/) const {
  lack("ends that are not pinned");
}

ShearRoot ShearedSection::at_length(const ExactSection& /*section*/, Buckle* /*buckle*/) const {
  lack("shear");
}

std::vector<ShearRoot> ShearedSection::minima(const ExactSection& /*section*/) const {
  lack("shear");
}
// NOLINTEND(readability-convert-member-functions-to-static)

}  // namespace bucklemap::detail
