#pragma once

// The keys that more than one method reads.

#include "host/config/parameters.hpp"

namespace bucklemap::detail::key {

inline constexpr Key method{"analysis", "method", "the method of analysis", Key::Kind::word};
inline constexpr Key tolerance{"analysis", "tolerance", "relative width of a root's bracket",
                               Key::Kind::fineness};

inline constexpr Key roots{"analysis", "roots", "how many of the lowest roots to find",
                           Key::Kind::fineness};

inline constexpr Key unresolved{"analysis", "unresolved",
                                "what an imported model has and its config lacks; it stops the run",
                                Key::Kind::option};

inline constexpr Key gradients{"sampling", "gradients",
                               "true adds derivatives by each parameter that varies",
                               Key::Kind::truth};
inline constexpr Key variables{"output", "variables", "the outputs to keep, or all",
                               Key::Kind::option};
inline constexpr Key output_units{"output", "output_units", "units for the results, such as kN,kNm",
                                  Key::Kind::option};
inline constexpr Key precision{"output", "precision", "float64 or float32, in a result file",
                               Key::Kind::option};
inline constexpr Key compress{"output", "compress", "true compresses a result file",
                              Key::Kind::option};

inline constexpr Key designation{"section", "designation", "SFIA name, such as 600S162-54",
                                 Key::Kind::name};
inline constexpr Key units{"section", "units", "kip_in or N_mm: of bare numbers and of the results",
                           Key::Kind::word};
inline constexpr Key shape{"section", "shape", "the cross-section's shape", Key::Kind::word};
inline constexpr Key nodes{"section", "nodes", "[x, y] of each node", Key::Kind::option,
                           unit_kind::length};
inline constexpr Key eta{"section", "eta", "flange width / web width"};
inline constexpr Key gamma{"section", "gamma", "web width / web thickness"};
inline constexpr Key tau{"section", "tau", "flange thickness / web thickness"};
inline constexpr Key web = measured("section", "web", "web width", unit_kind::length);
inline constexpr Key flange = measured("section", "flange", "flange width", unit_kind::length);
inline constexpr Key thickness =
    measured("section", "thickness", "thickness of every wall", unit_kind::length);
inline constexpr Key web_thickness =
    measured("section", "web_thickness", "web thickness", unit_kind::length);
inline constexpr Key flange_thickness =
    measured("section", "flange_thickness", "flange thickness", unit_kind::length);

inline constexpr Key alpha{"member", "alpha", "length / web width"};
inline constexpr Key length = measured("member", "length", "member length", unit_kind::length);
inline constexpr Key m{"member", "m", "half-waves along the member"};
inline constexpr Key ends{"member", "ends", "how the ends are held", Key::Kind::word};
inline constexpr Key length_factor{"member", "length_factor", "effective length / length"};

inline constexpr Key stress{"load", "stress", "stress at each node, compression positive",
                            Key::Kind::option, unit_kind::stress};
inline constexpr Key restrained{"load", "restrained", "bend about x or y even where Ixy is not 0",
                                Key::Kind::truth};
inline constexpr Key shear{"load", "shear", "the axis along which a shear force acts: x or y",
                           Key::Kind::word};
inline constexpr Key prestress =
    measured("load", "prestress", "peak compression that is held during shear or vibration",
             unit_kind::stress);
inline constexpr Key ex =
    measured("load", "ex", "eccentricity of the thrust along x", unit_kind::length);
inline constexpr Key ey =
    measured("load", "ey", "eccentricity of the thrust along y", unit_kind::length);

inline constexpr Key modulus = measured("material", "E", "Young's modulus", unit_kind::stress);
inline constexpr Key yield_stress =
    measured("material", "yield_stress", "yield stress, or 0.2% proof stress", unit_kind::stress);
inline constexpr Key density =
    measured("material", "density", "mass per unit volume", unit_kind::density);
inline constexpr Key nu{"material", "nu", "Poisson's ratio"};

}  // namespace bucklemap::detail::key
