#pragma once

// The keys that more than one method reads.

#include "host/config/parameters.hpp"

namespace bucklemap::detail::key {

inline constexpr Key method{"analysis", "method", "the method of analysis", Key::Kind::option};
inline constexpr Key tolerance{"analysis", "tolerance", "relative width of a root's bracket",
                               Key::Kind::option};

inline constexpr Key roots{"analysis", "roots", "how many of the lowest roots to find",
                           Key::Kind::option};

inline constexpr Key unresolved{"analysis", "unresolved",
                                "what an imported model has and its config lacks; it stops the run",
                                Key::Kind::option};

inline constexpr Key gradients{"sampling", "gradients",
                               "true adds derivatives by each parameter that varies",
                               Key::Kind::option};
inline constexpr Key variables{"output", "variables", "the outputs to keep, or all",
                               Key::Kind::option};
inline constexpr Key precision{"output", "precision", "float64 or float32, in a result file",
                               Key::Kind::option};
inline constexpr Key compress{"output", "compress", "true compresses a result file",
                              Key::Kind::option};

inline constexpr Key designation{"section", "designation", "SFIA name, such as 600S162-54",
                                 Key::Kind::name};
inline constexpr Key units{"section", "units",
                           "kip_in or N_mm: of a designation, and of the default E",
                           Key::Kind::option};
inline constexpr Key shape{"section", "shape", "the cross-section's shape", Key::Kind::option};
inline constexpr Key eta{"section", "eta", "flange width / web width"};
inline constexpr Key gamma{"section", "gamma", "web width / web thickness"};
inline constexpr Key tau{"section", "tau", "flange thickness / web thickness"};
inline constexpr Key web{"section", "web", "web width", Key::Kind::length};
inline constexpr Key flange{"section", "flange", "flange width", Key::Kind::length};
inline constexpr Key thickness{"section", "thickness", "thickness of every wall",
                               Key::Kind::length};
inline constexpr Key web_thickness{"section", "web_thickness", "web thickness", Key::Kind::length};
inline constexpr Key flange_thickness{"section", "flange_thickness", "flange thickness",
                                      Key::Kind::length};

inline constexpr Key alpha{"member", "alpha", "length / web width"};
inline constexpr Key length{"member", "length", "member length", Key::Kind::length};
inline constexpr Key m{"member", "m", "half-waves along the member"};
inline constexpr Key ends{"member", "ends", "how the ends are held", Key::Kind::option};
inline constexpr Key length_factor{"member", "length_factor", "effective length / length"};

inline constexpr Key stress{"load", "stress", "stress at each node, compression positive",
                            Key::Kind::option};
inline constexpr Key restrained{"load", "restrained", "bend about x or y even where Ixy is not 0",
                                Key::Kind::option};
inline constexpr Key shear{"load", "shear", "the axis along which a shear force acts: x or y",
                           Key::Kind::option};
inline constexpr Key prestress{"load", "prestress",
                               "peak compression that is held during shear or vibration"};
inline constexpr Key ex{"load", "ex", "eccentricity of the thrust along x", Key::Kind::length};
inline constexpr Key ey{"load", "ey", "eccentricity of the thrust along y", Key::Kind::length};

inline constexpr Key modulus{"material", "E", "Young's modulus"};
inline constexpr Key yield_stress{"material", "yield_stress", "yield stress, or 0.2% proof stress"};
inline constexpr Key density{"material", "density", "mass per unit volume"};
inline constexpr Key nu{"material", "nu", "Poisson's ratio"};

}  // namespace bucklemap::detail::key
