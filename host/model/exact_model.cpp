#include <bit>

#include "host/model/exact_inputs.hpp"
#include "host/section/custom.hpp"
#include "host/section/properties.hpp"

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

class ExactModel final : public Model {
 public:
  ExactModel(Parameters& parameters, const Analysis& analysis)
      : member_(parameters, false),
        route_(plan_route(member_.geometry.topology(), member_.supports,
                          usable_symmetry(member_, parameters.all().size()))),
        kernel_{route_.program, analysis.tolerance, member_.length.has_value(), analysis.names_mode,
                !member_.length},
        varied_(gradient_parameters(parameters)) {
    kernel_.directions = static_cast<int>(varied_.size());
    if (const Value* minima = parameters.settings().take(minima_key))
      kernel_.finds_minima = minima->as_boolean();
    if (!kernel_.has_length && !kernel_.finds_minima && !member_.reports_properties) {
      parameters.settings().require(key::length);
    }
    next_column_ = static_cast<std::size_t>(kernel_.output_count());
    if (kernel_.has_length) {
      add_readings(ExactKernel::strain, "", "");
      outputs_.insert(outputs_.begin() + 1,
                      {half_waves_output(ExactKernel::half_waves), mode_output()});
    }
    if (kernel_.finds_minima) {
      add_minimum("local", ExactKernel::local_strain, ExactKernel::local_half_wave);
      add_minimum("distortional", ExactKernel::distortional_strain,
                  ExactKernel::distortional_half_wave);
      minima_column_ = next_column_++;
      outputs_.push_back({{"minima",
                           "which minima the signature curve has",
                           Output::Type::flag,
                           {"none", "local", "distortional", "both"}},
                          minima_column_});
    }
    add_slopes(parameters.all());
    if (member_.reports_properties) {
      for (const OutputColumn& output : property_outputs(next_column_)) outputs_.push_back(output);
    }
    outputs_.push_back(status_output());
  }

  Kernel kernel() const override { return kernel_; }
  std::vector<OutputColumn> outputs() const override { return outputs_; }
  Rivals rivals() const override { return {{}, ExactKernel::naming_margin}; }
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::size_t tile_points() const override {
    const int cost = route_.program.walls * (1 + route_.program.constraints / 4) *
                     (kernel_.finds_minima ? 16 : 1);
    return std::max(Columns::padding, std::bit_floor(static_cast<std::size_t>(4096 / cost)));
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(note(first_slope_note + varied_.size()), parameters.rows());
    std::vector<double> point;
    LoadedSection<double> loaded;
    bool built = false;
    std::vector<Dual<double>> varied_point;
    LoadedSection<Dual<double>> varied_section;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      const auto set = [&inputs, row](std::size_t column, double value) {
        inputs[column][row] = value;
      };
      built = built && member_.same_section(parameters, row)
                  ? member_.set_length<double>(point, loaded)
                  : member_.build<double>(point, loaded);
      if (!built) {
        set(ExactKernel::nu, not_a_number);
        continue;
      }
      write_exact_inputs<double>(member_, route_, point, loaded, set);
      for (std::size_t i = 0; i < reading_count; ++i) set(note(i), loaded.factors.at(i));
      set(note(size_note), loaded.size);
      for (std::size_t i = 0; i < varied_.size(); ++i) {
        read_point(parameters, row, varied_point, varied_[i]);
        member_.build<Dual<double>>(varied_point, varied_section);
        const std::size_t offset = (i + 1) * static_cast<std::size_t>(kernel_.value_count());
        write_exact_inputs<Dual<double>>(
            member_, route_, varied_point, varied_section,
            [&](std::size_t column, const Dual<double>& x) { set(offset + column, x.slopes[0]); });
        set(note(first_slope_note + i), opens_a_wall(varied_section.section)
                                            ? not_a_number
                                            : varied_section.factors.at(main_reading_).slopes[0]);
      }
    }
  }

  void finish(const Columns& parameters, const Columns& inputs, Columns& results) const override {
    for (const Scaled& scaled : scaled_) {
      std::ranges::transform(results[scaled.source], inputs[note(scaled.note)],
                             results[scaled.target].begin(), std::multiplies());
    }
    for (std::size_t row = 0; kernel_.finds_minima && row < results.rows(); ++row) {
      results[minima_column_][row] =
          (is_finite(results[ExactKernel::local_strain][row]) ? 1 : 0) +
          (is_finite(results[ExactKernel::distortional_strain][row]) ? 2 : 0);
    }
    for (const Slope& slope : slopes_) {
      for (std::size_t row = 0; row < results.rows(); ++row) {
        double& value =
            results[kernel_.slope_column(slope.root, static_cast<int>(slope.direction))][row];
        value = value * inputs[note(main_reading_)][row] +
                results[slope.strain][row] * inputs[note(first_slope_note + slope.direction)][row];
      }
    }
    if (member_.reports_properties) write_properties(member_, parameters, results, next_column_);
  }

  std::optional<ResultTable> buckled_shape(std::span<const double> point) const override {
    if (!kernel_.has_length) return {};
    return trace_buckled_shape(member_, point);
  }

 private:
  /// An output that is one of the kernel's, times a note that `prepare` left.
  struct Scaled {
    std::size_t source;
    std::size_t note;
    std::size_t target;
  };

  static constexpr std::size_t size_note = reading_count;
  /// Then, for each direction, the derivative of the main reading's factor.
  static constexpr std::size_t first_slope_note = size_note + 1;

  struct Slope {
    int root;
    std::size_t strain;
    std::size_t direction;
  };

  void add_slopes(const std::vector<Parameter>& parameters) {
    const std::string main = member_.readings().front().second.name;
    const std::array<std::pair<const char*, std::size_t>, 3> roots{
        {{"", ExactKernel::strain},
         {"_local", ExactKernel::local_strain},
         {"_distortional", ExactKernel::distortional_strain}}};
    for (int root = kernel_.has_length ? 0 : 1; root < (kernel_.finds_minima ? 3 : 1); ++root) {
      for (std::size_t i = 0; i < varied_.size(); ++i) {
        slopes_.push_back({root, roots.at(root).second, i});
        outputs_.push_back(slope_output(main + roots.at(root).first, parameters[varied_[i]],
                                        kernel_.slope_column(root, static_cast<int>(i))));
      }
    }
  }

  std::size_t note(std::size_t index) const {
    return static_cast<std::size_t>(kernel_.input_count()) + index;
  }

  void add_scaled(const std::string& name, const std::string& meaning, std::size_t source,
                  std::size_t by) {
    scaled_.push_back({source, by, next_column_});
    outputs_.push_back(real_output(name, meaning, next_column_++));
  }

  void add_readings(std::size_t strain, const std::string& suffix, const std::string& where) {
    for (const auto& [reading, output] : member_.readings()) {
      add_scaled(output.name + suffix, output.meaning + where, strain,
                 static_cast<std::size_t>(reading));
    }
  }

  void add_minimum(const std::string& kind, std::size_t strain, std::size_t half_wave) {
    add_readings(strain, "_" + kind, ", at the " + kind + " minimum");
    add_scaled("half_wavelength_" + kind, "half-wavelength of the " + kind + " minimum", half_wave,
               size_note);
  }

  Member member_;
  Route route_;
  ExactKernel kernel_;
  std::vector<std::size_t> varied_;
  std::vector<OutputColumn> outputs_;
  std::vector<Scaled> scaled_;
  std::vector<Slope> slopes_;
  std::size_t main_reading_ = static_cast<std::size_t>(member_.readings().front().first);
  std::size_t next_column_ = 0;
  std::size_t minima_column_ = 0;
};

}  // namespace

Method exact_method() {
  std::vector<Key> keys = Member::keys();
  keys.insert(keys.end(), {minima_key, key::gradients});
  return {"exact", keys, make_model<ExactModel>};
}

}  // namespace bucklemap::detail
