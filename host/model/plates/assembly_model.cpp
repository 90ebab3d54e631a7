#include <bit>
#include <map>

#include "host/config/keys.hpp"
#include "host/model/plan/model.hpp"
#include "host/section/geometry/proportions.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// One of the kernel's inputs: a parameter, or a constant if the user left it out.
struct ValueSource {
  OptionalParameter parameter;
  double constant = 0;

  template <class Point>
  double at(const Point& point) const {
    return parameter ? point[*parameter] : constant;
  }
};

class AssemblyModel final : public Model {
 public:
  AssemblyModel(Parameters& parameters, const Analysis& analysis) {
    Settings& settings = parameters.settings();
    kernel_.tolerance = analysis.tolerance;
    sources_[AssemblyKernel::nu] = {add_poisson_ratio(parameters)};
    sources_[AssemblyKernel::m] = {add_half_waves(parameters)};
    sources_[AssemblyKernel::alpha] = {parameters.add(key::alpha, {0.01, 1e4})};
    sources_[AssemblyKernel::transverse] = {parameters.add_if_given(key::transverse, {-1e3, 1e3})};
    read_edges(settings.require(key::edges));
    read_chain(parameters);
    sources_[AssemblyKernel::trial_k] = {parameters.add_if_given(key::trial_k, {-1e6, 1e6})};
    kernel_.has_trial = sources_[AssemblyKernel::trial_k].parameter.has_value();
    if (const Value* roots = settings.take(key::roots))
      kernel_.roots = static_cast<int>(roots->as_whole(1, 50));
    modulus_ = parameters.add_if_given(key::modulus, Domain::positive());
    if (modulus_) gamma_ = parameters.add(key::gamma, Domain::positive());
    chain_ = plan_.add_kernel(kernel_);
    publish_outputs();
    const std::size_t cost = static_cast<std::size_t>(kernel_.fields) * kernel_.roots;
    traits_.tile_points = std::max(Columns::padding, std::bit_floor(512 / cost));
    traits_.is_plate_theory = true;
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const ValueSource& alpha = sources_.at(AssemblyKernel::alpha);
    const double m = sources_.at(AssemblyKernel::m).at(point);
    if (auto range = ratio_fault(*alpha.parameter, "the half-wave alpha / m",
                                 alpha.at(point) / (m < governing ? m : 1), {0.01, 1e4}))
      return range;
    const auto compressed = [&](int input) { return sources_.at(input).at(point) > 0; };
    if (compressed(AssemblyKernel::transverse)) return {};
    for (int i = 0; i < kernel_.fields; ++i) {
      if (compressed(AssemblyKernel::field(i, FieldInput::start_stress)) ||
          compressed(AssemblyKernel::field(i, FieldInput::end_stress)))
        return {};
    }
    return Fault{
        sources_.at(AssemblyKernel::field(0, FieldInput::start_stress)).parameter.value_or(0),
        "no field is in compression, so nothing can buckle. Give compression as positive."};
  }

  void solve(TileWork& tile) const override {
    std::vector<double> point;
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile.point(row).copy_to(point);
      for (const auto& [input, source] : sources_)
        tile[chain_.input(input)][row] = source.at(point);
      if (fault(point)) tile.reject(row);
    }
    tile.run(chain_);
    for (std::size_t row = 0; modulus_ && row < tile.rows(); ++row) {
      const Row given = tile.point(row);
      tile[stress_][row] = tile[chain_.output(AssemblyKernel::root(0))][row] * given[*modulus_] *
                           unit_strain(given[gamma_], tile[chain_.input(AssemblyKernel::nu)][row]);
    }
  }

 private:
  using FieldInput = AssemblyKernel::FieldInput;
  using LineInput = AssemblyKernel::LineInput;

  void publish_outputs() {
    plan_.publish(output_named("k", "critical stress / Euler stress of the reference plate"),
                  chain_.output(AssemblyKernel::root(0)));
    plan_.publish(output_named("half_waves"), chain_.output(AssemblyKernel::half_waves));
    for (int i = 1; i < kernel_.roots; ++i) {
      plan_.publish(
          {fmt::format("k_{}", i + 1), fmt::format("root {} at the same half-waves", i + 1)},
          chain_.output(AssemblyKernel::root(i)));
    }
    if (kernel_.has_trial) {
      plan_.publish(output_named("determinant"), chain_.output(AssemblyKernel::determinant));
      plan_.publish(output_named("roots_below"), chain_.output(AssemblyKernel::roots_below));
    }
    if (!modulus_) return;
    stress_ = plan_.publish(output_named("stress"));
  }

  void read_edges(const Value& edges) {
    constexpr std::array kinds{Edge::free, Edge::guided, Edge::hinged, Edge::fixed};
    const std::vector<std::size_t> chosen = edges.as_choices({"free", "guided", "hinged", "fixed"});
    if (chosen.size() > 2)
      refuse(edges.place, "a chain has two edges. Give two, or one word for both.");
    kernel_.first_edge = kinds.at(chosen.front());
    kernel_.last_edge = kinds.at(chosen.back());
  }

  /// One key of a field or a line.
  static ValueSource read_entry(Parameters& parameters, const Value& table,
                                const std::string& owner, const std::string& name,
                                const Domain& domain, const ValueSource& otherwise) {
    const Value* given = table.find(name);
    if (given == nullptr) return otherwise;
    return {parameters.add(owner + "_" + name, name + " of " + owner, *given, domain)};
  }

  void read_field(Parameters& parameters, const Value& field, int index) {
    field.allow_keys({"width", "thickness", "stress", "end_stress"});
    const auto read = [&](FieldInput input, const char* name, const Domain& domain,
                          const ValueSource& otherwise) {
      return sources_[AssemblyKernel::field(index, input)] = read_entry(
                 parameters, field, fmt::format("field{}", index + 1), name, domain, otherwise);
    };
    const ValueSource one{{}, 1};
    read(FieldInput::width, "width", {1e-6, 1e3}, one);
    read(FieldInput::thickness, "thickness", {0.01, 100}, one);
    const ValueSource stress = read(FieldInput::start_stress, "stress", {-1e3, 1e3}, one);
    read(FieldInput::end_stress, "end_stress", {-1e3, 1e3}, stress);
  }

  void read_line(Parameters& parameters, const Value& line, std::size_t number, int after) {
    const Value* support = line.find("support");
    const bool supported = support != nullptr && support->as_boolean();
    if (kernel_.joints.at(after) != AssemblyKernel::Joint::plain) {
      refuse(line.place, "two lines come after field {}. Put their keys in one.", after);
    }
    if (supported && (after == 0 || after == kernel_.fields)) {
      refuse(line.place, "this support is on an edge. Make that edge hinged instead.");
    }
    kernel_.joints.at(after) =
        supported ? AssemblyKernel::Joint::supported_line : AssemblyKernel::Joint::line;
    const auto read = [&](LineInput input, const char* name, const Domain& domain = {0, 1e12},
                          double otherwise = 0) {
      sources_[kernel_.line(kernel_.lines, input)] = read_entry(
          parameters, line, fmt::format("line{}", number), name, domain, {{}, otherwise});
    };
    read(LineInput::deflection, "deflection");
    read(LineInput::rotation, "rotation");
    read(LineInput::bending, "bending");
    read(LineInput::area, "area");
    read(LineInput::torsion, "torsion");
    read(LineInput::warping, "warping");
    read(LineInput::polar, "polar");
    read(LineInput::stress, "stress", {-1e3, 1e3}, 1);
    ++kernel_.lines;
  }

  void read_chain(Parameters& parameters) {
    const Value& fields = parameters.settings().require(key::fields);
    kernel_.fields = static_cast<int>(fields.as_list("[{ width = 1 }]").size());
    if (kernel_.fields > AssemblyKernel::max_fields) {
      refuse(fields.place,
             "there are over {} fields. One field takes a linear stress whole, so use fewer.",
             AssemblyKernel::max_fields);
    }
    const Value* given = parameters.settings().take(key::lines);
    const std::vector<Value> lines =
        given != nullptr ? given->as_list("[{ after = 1, support = true }]") : std::vector<Value>();
    for (int after = 0; after <= kernel_.fields; ++after) {
      for (std::size_t i = 0; i < lines.size(); ++i) {
        lines[i].allow_keys({"after", "support", "deflection", "rotation", "bending", "area",
                             "torsion", "warping", "polar", "stress"});
        const Value* place = lines[i].find("after");
        if (place == nullptr)
          refuse(lines[i].place,
                 "this line has no place. Give after, a field's number, or 0 for the first edge.");
        if (place->as_whole(0, kernel_.fields) == after)
          read_line(parameters, lines[i], i + 1, after);
      }
      if (after < kernel_.fields) read_field(parameters, fields.items[after], after);
    }
  }

  AssemblyKernel kernel_;
  Launch chain_;
  /// For each of its inputs.
  std::map<int, ValueSource> sources_;
  ColumnId stress_;
  OptionalParameter modulus_;
  std::size_t gamma_ = 0;
};

}  // namespace

Method assembly_method() {
  return {"assembly",
          {key::fields, key::lines, key::edges, key::transverse, key::roots, key::trial_k,
           key::alpha, key::m, key::nu, key::modulus, key::gamma},
          make_model<AssemblyModel>};
}

}  // namespace bucklemap::detail
