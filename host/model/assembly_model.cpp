#include <bit>

#include "host/config/messages.hpp"
#include "host/model/keys.hpp"
#include "host/model/proportions.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key fields_key{"assembly", "fields", "the plates in order, as [{ width = 1 }]",
                         Key::Kind::option};
constexpr Key lines_key{"assembly", "lines",
                        "supports, springs and ribs, as [{ after = 1, support = true }]",
                        Key::Kind::option};
constexpr Key edges_key{"assembly", "edges",
                        "the first and last edge: free, guided, hinged or fixed",
                        Key::Kind::option};
constexpr Key transverse_key{"load", "transverse", "stress across the plates / stress along them"};
constexpr Key roots_key{"analysis", "roots", "how many of the lowest roots to find",
                        Key::Kind::option};
constexpr Key trial_key{"analysis", "trial_k", "k at which to report the determinant"};

/// One of the kernel's inputs: a parameter, or a constant if the user left it out.
struct Source {
  Column column;
  double constant = 0;

  template <class Point>
  double at(const Point& point) const {
    return column ? point[*column] : constant;
  }
};

class AssemblyModel final : public Model {
 public:
  AssemblyModel(Parameters& parameters, const Analysis& analysis)
      : sources_(AssemblyKernel::first_part) {
    Settings& settings = parameters.settings();
    kernel_.tolerance = analysis.tolerance;
    sources_[AssemblyKernel::nu] = {add_poisson_ratio(parameters)};
    sources_[AssemblyKernel::m] = {add_half_waves(parameters)};
    sources_[AssemblyKernel::alpha] = {parameters.add(key::alpha, {0.01, 1e4})};
    sources_[AssemblyKernel::transverse] = {add_if_given(parameters, transverse_key, {-1e3, 1e3})};
    read_edges(settings.require(edges_key));
    read_chain(parameters);
    sources_[AssemblyKernel::trial_k] = {add_if_given(parameters, trial_key, {-1e6, 1e6})};
    kernel_.has_trial = sources_[AssemblyKernel::trial_k].column.has_value();
    if (const Value* roots = settings.take(roots_key))
      kernel_.roots = static_cast<int>(roots->as_whole(1, 50));
    modulus_ = add_if_given(parameters, key::modulus, Domain::positive());
    if (modulus_) gamma_ = parameters.add(key::gamma, Domain::positive());
  }

  Kernel kernel() const override { return kernel_; }
  bool is_plate_theory() const override { return true; }
  std::size_t tile_points() const override {
    return std::max(
        Columns::padding,
        std::bit_floor(static_cast<std::size_t>(512 / (kernel_.fields * kernel_.roots))));
  }

  std::vector<OutputColumn> outputs() const override {
    std::vector<OutputColumn> all{
        real_output("k", "critical stress / Euler stress of the reference plate",
                    AssemblyKernel::first_root),
        half_waves_output(AssemblyKernel::half_waves)};
    for (int i = 1; i < kernel_.roots; ++i) {
      all.push_back(real_output(fmt::format("k_{}", i + 1),
                                fmt::format("root {} at the same half-waves", i + 1),
                                AssemblyKernel::first_root + i));
    }
    if (kernel_.has_trial) {
      all.push_back(
          real_output("determinant", "buckling condition, scaled", AssemblyKernel::determinant));
      all.push_back(
          whole_output("roots_below", "roots below the trial k", AssemblyKernel::roots_below));
    }
    if (modulus_) all.push_back(real_output("stress", "critical stress", kernel_.output_count()));
    all.push_back(status_output());
    return all;
  }

  std::optional<Fault> fault(std::span<const double> point) const override {
    const Source& alpha = sources_[AssemblyKernel::alpha];
    const double m = sources_[AssemblyKernel::m].at(point);
    if (auto range = ratio_fault(*alpha.column, "the half-wave alpha / m",
                                 alpha.at(point) / (m < governing ? m : 1), {0.01, 1e4}))
      return range;
    const auto compressed = [&](std::size_t input) { return sources_[input].at(point) > 0; };
    if (compressed(AssemblyKernel::transverse) || std::ranges::any_of(stress_inputs_, compressed))
      return {};
    return Fault{
        sources_[stress_inputs_.front()].column.value_or(0),
        "no field is in compression, so nothing can buckle. Give compression as positive."};
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(sources_.size(), parameters.rows());
    std::vector<double> point;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      for (std::size_t i = 0; i < sources_.size(); ++i) inputs[i][row] = sources_[i].at(point);
      if (fault(point)) inputs[AssemblyKernel::nu][row] = not_a_number;
    }
  }

  void finish(const Columns& parameters, const Columns& inputs, Columns& results) const override {
    for (std::size_t row = 0; modulus_ && row < results.rows(); ++row) {
      results[kernel_.output_count()][row] =
          results[AssemblyKernel::first_root][row] * parameters[*modulus_][row] *
          unit_strain(parameters[gamma_][row], inputs[AssemblyKernel::nu][row]);
    }
  }

 private:
  void read_edges(const Value& edges) {
    constexpr std::array kinds{Edge::free, Edge::guided, Edge::hinged, Edge::fixed};
    const std::vector<std::size_t> chosen = edges.as_choices({"free", "guided", "hinged", "fixed"});
    if (chosen.size() > 2)
      refuse(edges.place, "a chain has two edges. Give two, or one word for both.");
    kernel_.first_edge = kinds.at(chosen.front());
    kernel_.last_edge = kinds.at(chosen.back());
  }

  /// Appends the input for one key of a field or a line.
  void read_entry(Parameters& parameters, const Value& table, const std::string& owner,
                  const std::string& name, const Domain& domain, const Source& otherwise) {
    const Value* given = table.find(name);
    sources_.push_back(
        given == nullptr
            ? otherwise
            : Source{parameters.add(owner + "_" + name, name + " of " + owner, *given, domain)});
  }

  void read_field(Parameters& parameters, const Value& field, int number) {
    const std::string owner = fmt::format("field{}", number);
    field.allow_keys({"width", "thickness", "stress", "end_stress"});
    read_entry(parameters, field, owner, "width", {1e-6, 1e3}, {{}, 1});
    read_entry(parameters, field, owner, "thickness", {0.01, 100}, {{}, 1});
    stress_inputs_.insert(stress_inputs_.end(), {sources_.size(), sources_.size() + 1});
    read_entry(parameters, field, owner, "stress", {-1e3, 1e3}, {{}, 1});
    read_entry(parameters, field, owner, "end_stress", {-1e3, 1e3}, Source(sources_.back()));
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
    ++kernel_.lines;
    const std::string owner = fmt::format("line{}", number);
    for (const char* name :
         {"deflection", "rotation", "bending", "area", "torsion", "warping", "polar"}) {
      read_entry(parameters, line, owner, name, {0, 1e12}, {});
    }
    read_entry(parameters, line, owner, "stress", {-1e3, 1e3}, {{}, 1});
  }

  void read_chain(Parameters& parameters) {
    const Value& fields = parameters.settings().require(fields_key);
    kernel_.fields = static_cast<int>(fields.as_list("[{ width = 1 }]").size());
    if (kernel_.fields > AssemblyKernel::max_fields) {
      refuse(fields.place,
             "there are over {} fields. One field takes a linear stress whole, so use fewer.",
             AssemblyKernel::max_fields);
    }
    const Value* given = parameters.settings().take(lines_key);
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
      if (after < kernel_.fields) read_field(parameters, fields.items[after], after + 1);
    }
  }

  AssemblyKernel kernel_;
  std::vector<Source> sources_;
  std::vector<std::size_t> stress_inputs_;
  Column modulus_;
  std::size_t gamma_ = 0;
};

}  // namespace

Method assembly_method() {
  return {"assembly",
          {fields_key, lines_key, edges_key, transverse_key, roots_key, trial_key, key::alpha,
           key::m, key::nu, key::modulus, key::gamma},
          make_model<AssemblyModel>};
}

}  // namespace bucklemap::detail
