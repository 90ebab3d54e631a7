#pragma once

#include "host/limits/crossings.hpp"
#include "host/run/tiles/tile_solver.hpp"

namespace bucklemap::detail {

enum class LimitKind : std::uint8_t { mode, half_waves, euler };

/// Labels the stations of one kind of limit. `label[0]` is what the user asked about; the rest
/// mark changes inside it, between which a thin region could hide.
class StationLabeller {
 public:
  /// Refuses a study that lacks the outputs of this kind.
  StationLabeller(const Study& study, LimitKind kind, std::size_t along,
                  std::unique_ptr<Worker> worker);

  /// `lines` holds the parameters of each line.
  void label(const Columns& lines, std::span<Station> stations);

  /// Of `label[0]`, without a suffix for the side.
  static Output labelled(LimitKind kind);

 private:
  /// Empty if the study has no such output.
  std::span<const double> result(std::string_view name) const;
  void label_modes(std::span<Station> stations);
  void label_half_waves(std::span<Station> stations);
  void label_euler(std::span<Station> stations) const;
  /// Sets a margin to how far above the governing value that at `half_waves(station)` lies.
  void add_rival(std::span<Station> stations, std::size_t margin,
                 const std::function<double(std::size_t)>& half_waves);

  const Study& study_;
  LimitKind kind_;
  std::size_t along_;
  /// The column of m, if the governing one is asked for.
  std::optional<std::size_t> governing_m_;
  TileSolver solver_;
};

}  // namespace bucklemap::detail
