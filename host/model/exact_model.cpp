#include <bit>

#include "host/model/exact_inputs.hpp"
#include "host/model/exact_shape.hpp"
#include "host/model/gradients.hpp"
#include "host/model/member_outputs.hpp"
#include "host/model/model.hpp"
#include "host/section/custom.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key minima_key{"analysis", "minima", "true adds the signature curve's minima",
                         Key::Kind::option};

SectionSymmetry usable_symmetry(const Member& member, std::size_t parameter_count) {
  if (!member.supports.empty()) return {};
  if (!member.geometry.is_custom()) {
    const SectionSymmetry symmetry = member.geometry.symmetry();
    return member.loading.keeps(symmetry.kind) ? symmetry : SectionSymmetry{};
  }
  if (member.loading.kind() == Loading::Kind::eccentric) return {};
  // Nothing that can be swept changes a custom section or its stress pattern.
  LoadedSection<double> loaded;
  member.build<double>(std::vector(parameter_count, 1.0), loaded);
  return find_symmetry(loaded.section);
}

/// Whether a wall of zero width is growing. The kernel steps over it, and so has no derivative.
bool opens_a_wall(const Section<Dual<double>>& section) {
  return std::ranges::any_of(section.walls, [&section](const auto& wall) {
    const auto [x, y] = section.span(wall);
    return abs(x.value) + abs(y.value) < 1e-10 * wall.thickness.value &&
           abs(x.slopes[0]) + abs(y.slopes[0]) > 1e-10;
  });
}

ExactKernel exact_kernel(const Member& member, const Route& route, Parameters& parameters,
                         const Analysis& analysis, std::size_t directions) {
  const Value* minima = parameters.settings().take(minima_key);
  const ExactJob job{.program = route.program,
                     .tolerance = analysis.tolerance,
                     .has_length = member.length.has_value(),
                     .names_mode = analysis.names_mode,
                     .finds_minima = minima != nullptr ? minima->as_boolean() : !member.length,
                     .directions = static_cast<int>(directions)};
  if (!job.has_length && !job.finds_minima && !member.reports_properties) {
    parameters.settings().require(key::length);
  }
  return {job};
}

class ExactModel final : public Model {
 public:
  ExactModel(Parameters& parameters, const Analysis& analysis)
      : member_(parameters, false),
        route_(plan_route(member_.geometry.topology(), member_.supports,
                          usable_symmetry(member_, parameters.all().size()))),
        varied_(gradient_parameters(parameters)),
        kernel_(exact_kernel(member_, route_, parameters, analysis, varied_.size())),
        exact_(plan_.add_kernel(kernel_)),
        readings_(member_, plan_) {
    std::vector<NamedRoot> roots;
    if (kernel_.has_length) {
      roots.push_back({"", ExactJob::Target::member, exact_.output(ExactJob::strain)});
      readings_.publish_governing(plan_, roots.back().strain, exact_.output(ExactJob::half_waves));
    }
    if (kernel_.finds_minima) {
      roots.push_back(publish_minimum("local", ExactJob::Target::local, ExactJob::local_strain,
                                      ExactJob::local_half_wave));
      roots.push_back(publish_minimum("distortional", ExactJob::Target::distortional,
                                      ExactJob::distortional_strain,
                                      ExactJob::distortional_half_wave));
      minima_ = plan_.publish({"minima",
                               "which minima the signature curve has",
                               Output::Type::flag,
                               {"none", "local", "distortional", "both"}});
    }
    publish_slopes(roots, parameters.all());
    properties_.publish(member_, plan_);
  }

  Rivals rivals() const override { return {{}, exact_.output(ExactJob::naming_margin)}; }
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::size_t tile_points() const override {
    const int cost = route_.program.walls * (1 + route_.program.constraints / 4) *
                     (kernel_.finds_minima ? 16 : 1);
    return std::max(Columns::padding, std::bit_floor(static_cast<std::size_t>(4096 / cost)));
  }

  void solve(TileWork& tile) const override {
    write_inputs(tile);
    tile.run(exact_);
    readings_.fill(tile);
    if (kernel_.finds_minima) write_minima_flag(tile);
    for (const Slope& slope : slopes_) chain_slope(tile, slope);
    properties_.fill(member_, tile);
  }

  std::optional<ResultTable> buckled_shape(std::span<const double> point) const override {
    if (!kernel_.has_length) return {};
    return trace_buckled_shape(member_, point);
  }

 private:
  struct NamedRoot {
    std::string suffix;
    ExactJob::Target target;
    ColumnId strain;
  };

  /// The derivative of a strain times a factor.
  struct Slope {
    ColumnId strain, strain_slope, factor_slope, target;
  };

  NamedRoot publish_minimum(const std::string& kind, ExactJob::Target target,
                            ExactJob::Output strain, ExactJob::Output half_wave) {
    readings_.publish(plan_, exact_.output(strain), "_" + kind, ", at the " + kind + " minimum");
    readings_.publish_length(
        plan_, {"half_wavelength_" + kind, "half-wavelength of the " + kind + " minimum"},
        exact_.output(half_wave));
    return {"_" + kind, target, exact_.output(strain)};
  }

  void publish_slopes(const std::vector<NamedRoot>& roots,
                      const std::vector<Parameter>& parameters) {
    for (const std::size_t i : varied_) {
      factor_slopes_.push_back(plan_.add("derivative of the main factor by " + parameters[i].name));
    }
    for (const NamedRoot& root : roots) {
      for (int i = 0; i < kernel_.directions; ++i) {
        const Output output =
            slope_output(readings_.main_name() + root.suffix, parameters[varied_[i]]);
        slopes_.push_back({root.strain, exact_.output(kernel_.slope(root.target, i)),
                           factor_slopes_[i], plan_.publish(output)});
      }
    }
  }

  void write_inputs(TileWork& tile) const {
    std::vector<double> point;
    LoadedSection<double> loaded;
    bool built = false;
    std::vector<Dual<double>> varied_point;
    LoadedSection<Dual<double>> varied;
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile.point(row).copy_to(point);
      built = built && member_.same_section(tile.parameters, row)
                  ? member_.set_length<double>(point, loaded)
                  : member_.build<double>(point, loaded);
      if (!built) {
        tile.reject(row);
        continue;
      }
      const auto set = [&](int column, double value) { tile[exact_.input(column)][row] = value; };
      write_exact_inputs<double>(kernel_, member_, route_, point, loaded, set);
      readings_.set_factors(tile, row, loaded);
      for (int i = 0; i < kernel_.directions; ++i) {
        tile.point(row).copy_to(varied_point, varied_[i]);
        member_.build<Dual<double>>(varied_point, varied);
        write_exact_inputs<Dual<double>>(kernel_, member_, route_, varied_point, varied,
                                         [&](int column, const Dual<double>& x) {
                                           set(kernel_.input_slope(column, i), x.slopes[0]);
                                         });
        tile[factor_slopes_[i]][row] =
            opens_a_wall(varied.section) ? not_a_number : varied.factor(readings_.main()).slopes[0];
      }
    }
  }

  void write_minima_flag(TileWork& tile) const {
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const auto has = [&](ExactJob::Output strain) {
        return is_finite(tile[exact_.output(strain)][row]);
      };
      tile[minima_][row] =
          (has(ExactJob::local_strain) ? 1 : 0) + (has(ExactJob::distortional_strain) ? 2 : 0);
    }
  }

  void chain_slope(TileWork& tile, const Slope& slope) const {
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile[slope.target][row] = tile[slope.strain_slope][row] * tile[readings_.main_factor()][row] +
                                tile[slope.strain][row] * tile[slope.factor_slope][row];
    }
  }

  Member member_;
  Route route_;
  std::vector<std::size_t> varied_;
  ExactKernel kernel_;
  Launch exact_;
  Readings readings_;
  PropertyOutputs properties_;
  ColumnId minima_;
  /// For each of `varied_`.
  std::vector<ColumnId> factor_slopes_;
  std::vector<Slope> slopes_;
};

}  // namespace

Method exact_method() {
  std::vector<Key> keys = Member::keys();
  keys.insert(keys.end(), {minima_key, key::gradients});
  return {"exact", keys, make_model<ExactModel>};
}

}  // namespace bucklemap::detail
