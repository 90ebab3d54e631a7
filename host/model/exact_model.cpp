#include <bit>

#include "host/model/buckle_table.hpp"
#include "host/model/exact_minima.hpp"
#include "host/model/exact_options.hpp"
#include "host/model/gradients.hpp"
#include "host/model/held_outputs.hpp"
#include "host/model/member_outputs.hpp"
#include "host/model/model.hpp"
#include "host/model/shear_model.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

class ExactModel final : public Model {
 public:
  ExactModel(Parameters& parameters, const Analysis& analysis)
      : member_(exact_member(parameters)),
        options_(parameters, member_, analysis),
        kernel_{options_.job},
        route_(member_.route(member_.usable_symmetry(),
                             options_.needs_flats() ? WithFlats::yes : WithFlats::no)),
        varied_(gradient_parameters(parameters)),
        readings_(member_, plan_) {
    kernel_.program = route_.program;
    kernel_.directions = static_cast<int>(varied_.size());
    exact_ = plan_.add_kernel(kernel_);

    std::vector<NamedRoot> roots;
    if (member_.length) roots.push_back(publish_member());
    if (finds_minima()) {
      roots.push_back(publish_minimum("local", Target::local));
      roots.push_back(publish_minimum("distortional", Target::distortional));
      const ColumnId flag = plan_.publish({"minima",
                                           kernel_.minima == ExactJob::Minima::for_design
                                               ? "which values are minima of the signature curve"
                                               : "which minima the signature curve has",
                                           Output::Type::flag,
                                           {"none", "local", "distortional", "both"}});
      derive(flag, {.kind = ExactOutput::Kind::minima,
                    .result = kernel_.minimum(Target::local, MinimumOutput::source),
                    .second = kernel_.minimum(Target::distortional, MinimumOutput::source)});
    }
    if (kernel_.minima == ExactJob::Minima::for_design) {
      publish_pure_minimum("local", Target::local);
      publish_pure_minimum("distortional", Target::distortional);
    }
    for (int place = 1; place < kernel_.roots; ++place) publish_higher_root(place);
    for (int place = 0; kernel_.vibrates && place < kernel_.roots; ++place)
      publish_frequency(place);
    publish_slopes(roots, parameters.all());
    for (const auto& [source, factor, target] : readings_.scaled())
      derive(target, {ExactOutput::Kind::scaled, static_cast<int>(source.index), factor.index});
    properties_.publish(member_, plan_);
  }

  Rivals rivals() const override { return {{}, exact_.output(ExactJob::naming_margin)}; }
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::size_t tile_points() const override {
    if (options_.held) return host_solver_tile_points;
    const int spectra = (kernel_.roots > 1 ? 1 : 0) + (kernel_.vibrates ? 1 : 0);
    const int cost = route_.program.walls * (1 + route_.program.constraints / 4) *
                     ((finds_minima() ? 16 : 1) + 3 * spectra * kernel_.roots);
    return std::max(Columns::padding, std::bit_floor(static_cast<std::size_t>(4096 / cost)));
  }

  void solve(TileWork& tile) const override {
    const ExactRecipe recipe = own_recipe();
    write_inputs(recipe, tile);
    tile.run(exact_);
    if (held_) held_->solve(tile);
    write_derived(recipe, tile);
    properties_.fill(member_, tile);
  }

  std::optional<AnyRecipe> recipe() const override {
    if (member_.reports_properties || held_) return {};
    return own_recipe();
  }

  std::optional<ResultTable> buckled_shape(std::span<const double> point,
                                           Extent extent) const override {
    if (!member_.length || kernel_.space != Space::whole) return {};
    const BuckleTable table(member_, point, extent);
    return held_ ? table.of_held(*options_.held) : table.of_pinned(kernel_.roots);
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

  bool finds_minima() const { return kernel_.minima != ExactJob::Minima::none; }
  ColumnId of_minimum(Target target, MinimumOutput output) const {
    return exact_.output(kernel_.minimum(target, output));
  }

  NamedRoot publish_member() {
    const ColumnId strain = exact_.output(ExactJob::strain);
    readings_.publish_governing(plan_, strain, exact_.output(ExactJob::half_waves));
    if (options_.held) held_.emplace(*options_.held, member_, route_, exact_, plan_);
    if (kernel_.finds_shares) {
      plan_.publish(share_output("local"), exact_.output(ExactJob::share(Space::local)));
      plan_.publish(share_output("distortional"),
                    exact_.output(ExactJob::share(Space::distortional)));
      plan_.publish(share_output("overall"), exact_.output(ExactJob::share(Space::overall)));
    }
    return {"", Target::member, strain};
  }

  void publish_higher_root(int place) {
    using Entry = ExactJob::RootOutput;
    const std::string suffix = fmt::format("_{}", place + 1);
    const std::string where = fmt::format(", of root {}", place + 1);
    const auto column = [&](Entry entry) { return exact_.output(kernel_.higher(place, entry)); };
    readings_.publish(plan_, column(Entry::value), suffix, where);
    plan_.publish(suffixed(half_waves_output(), suffix, where), column(Entry::half_waves));
    Output mode = mode_output();
    mode.meaning = "mode";
    plan_.publish(suffixed(mode, suffix, where), column(Entry::mode));
  }

  void publish_frequency(int place) {
    using Entry = ExactJob::RootOutput;
    const std::string suffix = place > 0 ? fmt::format("_{}", place + 1) : "";
    const std::string where = place > 0 ? fmt::format(", of vibration {}", place + 1) : "";
    const auto column = [&](Entry entry) { return exact_.output(kernel_.vibration(place, entry)); };
    readings_.publish_frequency(
        plan_,
        suffixed({"frequency", "natural frequency, in cycles per unit of time"}, suffix, where),
        column(Entry::value));
    plan_.publish(
        suffixed({"frequency_half_waves", "half-waves at that frequency", Output::Type::whole},
                 suffix, where),
        column(Entry::half_waves));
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
      directions_.push_back(
          {i, plan_.add("derivative of the main factor by " + parameters[i].name).index});
    }
    for (const NamedRoot& root : roots) {
      for (int i = 0; i < kernel_.directions; ++i) {
        const Output output =
            slope_output(readings_.main_name() + root.suffix, parameters[varied_[i]]);
        derive(plan_.publish(output),
               {ExactOutput::Kind::slope, static_cast<int>(root.strain.index),
                readings_.main_factor().index, kernel_.slope(root.target, i),
                directions_[i].factor_slope});
      }
    }
  }

  void derive(ColumnId column, const ExactOutput& rule) {
    derived_.resize(std::max(derived_.size(), column.index + 1));
    derived_[column.index] = rule;
  }

  ExactRecipe own_recipe() const {
    const Topology& topology = member_.geometry.topology();
    return {{static_cast<const ExactJob*>(&kernel_), 1},
            route_.inputs(member_.form()),
            readings_.scale_columns(),
            readings_.main(),
            directions_,
            derived_,
            topology.node_count,
            topology.walls.size()};
  }

  void write_inputs(const ExactRecipe& recipe, TileWork& tile) const {
    const MemberForm& form = recipe.inputs.member;
    std::vector<double> point;
    LoadedSection<double> loaded;
    bool built = false;
    std::vector<Dual<double>> varied_point(tile.parameters.count());
    LoadedSection<Dual<double>> varied;
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile.point(row).copy_to(point);
      built = built && member_.same_section(tile.parameters, row)
                  ? form.set_length<double>(point, loaded)
                  : form.build<double>(point, loaded);
      if (!built) {
        tile.reject(row);
        continue;
      }
      const auto set = [&](int column, double value) { tile[exact_.input(column)][row] = value; };
      const auto keep = [&](std::size_t column, double value) { tile[{0, column}][row] = value; };
      recipe.write(point, loaded, set, keep);
      recipe.write_slopes(point, varied_point, varied, set, keep);
    }
  }

  void write_derived(const ExactRecipe& recipe, TileWork& tile) const {
    for (std::size_t column = 0; column < derived_.size(); ++column) {
      if (derived_[column].kind == ExactOutput::Kind::none) continue;
      for (std::size_t row = 0; row < tile.rows(); ++row) {
        const auto solved = [&](int result) { return tile[exact_.output(result)][row]; };
        const auto kept = [&](std::size_t own) { return tile[{0, own}][row]; };
        tile[{0, column}][row] = recipe.derived(column, tile.point(row), solved, kept);
      }
    }
  }

  Member member_;
  ExactOptions options_;
  ExactKernel kernel_;
  Route route_;
  std::vector<std::size_t> varied_;
  Launch exact_;
  Readings readings_;
  std::optional<HeldOutputs> held_;
  PropertyOutputs properties_;
  /// For each of `varied_`.
  std::vector<ExactRecipe::Direction> directions_;
  /// For each of the model's own columns, up to the last that is derived.
  std::vector<ExactOutput> derived_;
};

}  // namespace

Method exact_method() {
  std::vector<Key> keys = Member::keys();
  for (const std::vector<Key>& more : {ExactOptions::keys(), Materials::keys(), {key::shear}})
    keys.insert(keys.end(), more.begin(), more.end());
  return {"exact", keys, [](Parameters& parameters, const Analysis& analysis) {
            return parameters.settings().peek(key::shear) != nullptr
                       ? make_shear_model(parameters)
                       : make_model<ExactModel>(parameters, analysis);
          }};
}

}  // namespace bucklemap::detail
