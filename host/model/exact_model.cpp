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

class ExactModel final : public Model {
 public:
  ExactModel(Parameters& parameters, const Analysis& analysis)
      : member_(parameters, false),
        route_(plan_route(member_.geometry.topology(), member_.supports,
                          usable_symmetry(member_, parameters.all().size()))),
        kernel_{route_.program, analysis.tolerance, member_.length.has_value(), analysis.names_mode,
                !member_.length},
        next_column_(static_cast<std::size_t>(kernel_.output_count())) {
    if (const Value* minima = parameters.settings().take(minima_key))
      kernel_.finds_minima = minima->as_boolean();
    if (!kernel_.has_length && !kernel_.finds_minima && !member_.reports_properties) {
      parameters.settings().require(key::length);
    }
    if (kernel_.has_length) {
      add_readings(ExactKernel::strain, "", "");
      outputs_.insert(
          outputs_.begin() + 1,
          {whole_output("half_waves", "half-waves along the member", ExactKernel::half_waves),
           mode_output()});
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
    inputs.resize(note(size_note) + 1, parameters.rows());
    std::vector<double> point;
    LoadedSection<double> loaded;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      const auto set = [&inputs, row](std::size_t column, double value) {
        inputs[column][row] = value;
      };
      if (!member_.build<double>(point, loaded)) {
        set(ExactKernel::nu, not_a_number);
        continue;
      }
      write_exact_inputs<double>(member_, route_, point, loaded, set);
      for (std::size_t i = 0; i < reading_count; ++i) set(note(i), loaded.factors.at(i));
      set(note(size_note), loaded.size);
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
  std::vector<OutputColumn> outputs_;
  std::vector<Scaled> scaled_;
  std::size_t next_column_;
  std::size_t minima_column_ = 0;
};

}  // namespace

Method exact_method() {
  std::vector<Key> keys = Member::keys();
  keys.push_back(minima_key);
  return {"exact", keys,
          [](Parameters& parameters, const Analysis& analysis) -> std::unique_ptr<Model> {
            return std::make_unique<ExactModel>(parameters, analysis);
          }};
}

}  // namespace bucklemap::detail
