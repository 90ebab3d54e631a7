// What only some methods can tell. A model derives from those that it offers, and a caller asks for
// one by `Model::offering`. Each takes one point, as a value for each of the model's parameters.
#pragma once

#include "host/model/plan/tile_work.hpp"
#include "host/text/calculation.hpp"

namespace bucklemap::detail {

/// How much of a buckle is tabulated.
enum class Extent : std::uint8_t { section, member };

struct BuckledShapes {
  virtual ~BuckledShapes() = default;
  /// The exact method has one with a length, and a design has its mixed buckle.
  virtual std::optional<ResultTable> buckled_shape(std::span<const double> point,
                                                   Extent extent) const = 0;
};

struct SignatureMinima {
  virtual ~SignatureMinima() = default;
  virtual std::optional<ResultTable> signature_minima(std::span<const double> point) const = 0;
};

struct Calculations {
  virtual ~Calculations() = default;
  /// Sets out one member's design in order.
  virtual Calculation calculation(std::span<const double> point) const = 0;
  /// Counts the solved sections and curves that are kept for later members.
  virtual std::size_t kept_solutions() const = 0;
};

struct OverallStresses {
  virtual ~OverallStresses() = default;
  /// Returns, for each row of a solved tile, the stress at which the member would buckle as a
  /// whole, whatever governs.
  virtual std::vector<double> overall_stresses(TileWork& tile) const = 0;
};

}  // namespace bucklemap::detail
