#include <bit>

#include "host/model/exact_options.hpp"
#include "host/model/exact_point.hpp"
#include "host/model/gradients.hpp"
#include "host/model/member_outputs.hpp"
#include "host/model/model.hpp"
#include "host/section/exact_inputs.hpp"

namespace bucklemap::detail {
namespace {

/// Whether a wall of zero width is growing. The kernel steps over it, and so has no derivative.
bool opens_a_wall(const Section<Dual<double>>& section) {
  return std::ranges::any_of(section.walls, [&section](const auto& wall) {
    const auto [x, y] = section.span(wall);
    return abs(x.value) + abs(y.value) < 1e-10 * wall.thickness.value &&
           abs(x.slopes[0]) + abs(y.slopes[0]) > 1e-10;
  });
}

class ExactModel final : public Model {
 public:
  ExactModel(Parameters& parameters, const Analysis& analysis)
      : member_(parameters, Member::Length::optional),
        kernel_{read_exact_options(parameters.settings(), member_)},
        route_(plan_route(member_.geometry.topology(), member_.supports, member_.usable_symmetry(),
                          needs_flats(kernel_) ? WithFlats::yes : WithFlats::no)),
        varied_(gradient_parameters(parameters)),
        readings_(member_, plan_) {
    kernel_.program = route_.program;
    kernel_.tolerance = analysis.tolerance;
    kernel_.names_mode = analysis.names_mode;
    kernel_.directions = static_cast<int>(varied_.size());
    exact_ = plan_.add_kernel(kernel_);

    std::vector<NamedRoot> roots;
    if (kernel_.has_length) roots.push_back(publish_member());
    if (finds_minima()) {
      roots.push_back(publish_minimum("local", Target::local));
      roots.push_back(publish_minimum("distortional", Target::distortional));
      minima_ = plan_.publish({"minima",
                               kernel_.minima == ExactJob::Minima::for_design
                                   ? "which values are minima of the signature curve"
                                   : "which minima the signature curve has",
                               Output::Type::flag,
                               {"none", "local", "distortional", "both"}});
    }
    if (kernel_.minima == ExactJob::Minima::for_design) {
      publish_pure_minimum("local", Target::local);
      publish_pure_minimum("distortional", Target::distortional);
    }
    publish_slopes(roots, parameters.all());
    properties_.publish(member_, plan_);
  }

  Rivals rivals() const override { return {{}, exact_.output(ExactJob::naming_margin)}; }
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::size_t tile_points() const override {
    const int cost =
        route_.program.walls * (1 + route_.program.constraints / 4) * (finds_minima() ? 16 : 1);
    return std::max(Columns::padding, std::bit_floor(static_cast<std::size_t>(4096 / cost)));
  }

  void solve(TileWork& tile) const override {
    write_inputs(tile);
    tile.run(exact_);
    readings_.fill(tile);
    if (finds_minima()) write_minima_flag(tile);
    for (const Slope& slope : slopes_) chain_slope(tile, slope);
    properties_.fill(member_, tile);
  }

  std::optional<ResultTable> buckled_shape(std::span<const double> point) const override {
    if (!kernel_.has_length || kernel_.space != Space::whole) return {};
    return trace_buckled_shape(member_, point);
  }

  std::optional<ResultTable> signature_minima(std::span<const double> point) const override {
    return list_minima(member_, point);
  }

 private:
  using Target = ExactJob::Target;
  using MinimumOutput = ExactJob::MinimumOutput;

  struct NamedRoot {
    std::string suffix;
    Target target;
    ColumnId strain;
  };

  /// The derivative of a strain times a factor.
  struct Slope {
    ColumnId strain, strain_slope, factor_slope, target;
  };

  bool finds_minima() const { return kernel_.minima != ExactJob::Minima::none; }
  ColumnId of_minimum(Target target, MinimumOutput output) const {
    return exact_.output(kernel_.minimum(target, output));
  }

  NamedRoot publish_member() {
    const ColumnId strain = exact_.output(ExactJob::strain);
    readings_.publish_governing(plan_, strain, exact_.output(ExactJob::half_waves));
    if (kernel_.finds_shares) {
      plan_.publish(share_output("local"), exact_.output(ExactJob::share(Space::local)));
      plan_.publish(share_output("distortional"),
                    exact_.output(ExactJob::share(Space::distortional)));
      plan_.publish(share_output("overall"), exact_.output(ExactJob::share(Space::overall)));
    }
    return {"", Target::member, strain};
  }

  NamedRoot publish_minimum(const std::string& kind, Target target) {
    const bool for_design = kernel_.minima == ExactJob::Minima::for_design;
    const std::string what = for_design ? kind + " value for design" : kind + " minimum";
    const ColumnId strain = of_minimum(target, MinimumOutput::strain);
    readings_.publish(plan_, strain, "_" + kind, (for_design ? ": the " : ", at the ") + what);
    readings_.publish_length(plan_, {"half_wavelength_" + kind, "half-wavelength of the " + what},
                             of_minimum(target, MinimumOutput::half_wave));
    if (for_design) {
      plan_.publish({"source_" + kind,
                     "where the " + kind + " value was read",
                     Output::Type::flag,
                     {"none", "minimum", "pure_wave"}},
                    of_minimum(target, MinimumOutput::source));
    }
    return {"_" + kind, target, strain};
  }

  void publish_pure_minimum(const std::string& kind, Target target) {
    const std::string what = "pure " + kind + " minimum";
    readings_.publish(plan_, of_minimum(target, MinimumOutput::pure_strain), "_pure_" + kind,
                      ", at the " + what);
    readings_.publish_length(plan_,
                             {"half_wavelength_pure_" + kind, "half-wavelength of the " + what},
                             of_minimum(target, MinimumOutput::pure_half_wave));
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
      const auto has = [&](Target target) {
        return tile[of_minimum(target, MinimumOutput::source)][row] == code(Source::minimum) ? 1.0
                                                                                             : 0.0;
      };
      tile[minima_][row] = has(Target::local) + 2 * has(Target::distortional);
    }
  }

  void chain_slope(TileWork& tile, const Slope& slope) const {
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile[slope.target][row] = tile[slope.strain_slope][row] * tile[readings_.main_factor()][row] +
                                tile[slope.strain][row] * tile[slope.factor_slope][row];
    }
  }

  Member member_;
  ExactKernel kernel_;
  Route route_;
  std::vector<std::size_t> varied_;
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
  for (const Key& option : exact_option_keys()) keys.push_back(option);
  keys.push_back(key::gradients);
  return {"exact", keys, make_model<ExactModel>};
}

}  // namespace bucklemap::detail
