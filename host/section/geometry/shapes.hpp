#pragma once

#include <array>
#include <string_view>

#include <bucklemap/detail/exact/condensation/program.hpp>

namespace bucklemap::detail {

/// A shape by name. Its web rises from the origin along y.
struct Shape {
  std::string_view name;
  /// Its legs in order, from the bottom: l for a lip, f for a flange and w for the web. Between
  /// each two, > is a bend to the right and < one to the left. One that ends in a bend is closed.
  /// The I, which cannot be folded from a sheet, has none.
  std::string_view legs;
  Symmetry symmetry;

  constexpr bool has_lips() const { return legs.starts_with('l'); }
  constexpr bool is_closed() const { return legs.ends_with('>'); }
};

inline constexpr std::array shapes{
    Shape{"channel", "f>w>f", Symmetry::mirror},
    Shape{"lipped_channel", "l>f>w>f>l", Symmetry::mirror},
    Shape{"zed", "f<w>f", Symmetry::half_turn},
    Shape{"lipped_zed", "l<f<w>f>l", Symmetry::half_turn},
    Shape{"hat", "l<f>w>f<l", Symmetry::mirror},
    Shape{"angle", "f>w", Symmetry::none},
    Shape{"lipped_angle", "l>f>w>l", Symmetry::none},
    Shape{"box", "w>f>w>f>", Symmetry::none},
    Shape{"i", "", Symmetry::mirror},
};

}  // namespace bucklemap::detail
