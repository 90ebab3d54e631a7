#include <iostream>

#include <bucklemap/bucklemap.hpp>

int main() {
  try {
    const bucklemap::Buckling result = bucklemap::solve({.alpha = 80, .eta = 1.2, .gamma = 50});
    std::cout << result.k << ' ' << name(result.mode) << '\n';
    bucklemap::sweep(bucklemap::Config::from_file("missing.toml"), "result.h5");
  } catch (const bucklemap::InputError& error) {
    std::cout << error.what() << '\n';
  }
}
