#pragma once

#include <stdexcept>

#define BUCKLEMAP_API __attribute__((visibility("default")))

namespace bucklemap {

/// Bad input. The message names the place, the cause and the remedy.
/// Any other failure is a `std::runtime_error`.
class BUCKLEMAP_API InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The caller asked to stop, by returning false from `on_progress`.
class BUCKLEMAP_API Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace bucklemap
