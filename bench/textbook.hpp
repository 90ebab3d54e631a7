#pragma once

namespace bucklemap::detail {

/// The baseline, as a textbook would do it: scalar code, the full 6×6 product, a scan of k in steps
/// of 0.01, then bisection to 1e-12. For τ = 1, ν = 0.3 and one half-wave. It can miss a root.
double textbook_flange_web(double alpha, double eta);

}  // namespace bucklemap::detail
