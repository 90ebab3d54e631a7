// Overall buckling of a section drawn by its walls.

#include "host/config/messages.hpp"
#include "host/model/overall_restraint.hpp"
#include "host/model/tabulated_model.hpp"
#include "host/section/member.hpp"

namespace bucklemap::detail {
namespace {

class OverallModel final : public Model {
 public:
  OverallModel(Parameters& parameters, const Analysis& analysis)
      : kernel_{analysis.tolerance}, member_(parameters, true), restraint_(parameters) {
    Settings& settings = parameters.settings();
    if (restraint_.has_springs() && !member_.geometry.has_units()) settings.require(key::web);
    if (restraint_.has_springs()) settings.require(key::modulus);
    if (restraint_.has_fahmys_ends() && !member_.supports.empty()) {
      refuse(settings.require(key::ends).place,
             "warping_fixed is for a column without supports. Remove them, or use length factors.");
    }
    if (std::ranges::count(member_.supports, Freedom::axial, &Support::freedom) > 0) {
      refuse(settings.origin(),
             "the overall method has no axial supports. Remove them, or use the exact method.");
    }
  }

  Kernel kernel() const override { return kernel_; }
  std::size_t tile_points() const override { return 1024; }
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::vector<OutputColumn> outputs() const override {
    std::vector<OutputColumn> all;
    for (const auto& [reading, output] : member_.readings())
      all.push_back({output, first_note + static_cast<std::size_t>(reading)});
    all.insert(all.begin() + 1, {half_waves_output(OverallKernel::half_waves), mode_output()});
    if (member_.reports_properties) {
      for (const OutputColumn& output : property_outputs(first_note + note_count))
        all.push_back(output);
      all.push_back(real_output("shape_factor", "shape factor K", first_note + shape_factor));
      if (!member_.geometry.is_custom()) {
        all.push_back(real_output("C1", "St Venant coefficient C1", first_note + c1));
        all.push_back(real_output("C2", "warping coefficient C2", first_note + c2));
      }
    }
    all.push_back(status_output());
    return all;
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(OverallKernel::inputs + note_count, parameters.rows());
    std::vector<double> point;
    LoadedSection<double> loaded;
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      read_point(parameters, row, point);
      std::array<double, note_count> notes{};
      notes.fill(not_a_number);
      inputs[OverallKernel::length][row] = not_a_number;
      if (member_.build<double>(point, loaded)) {
        const RigidColumn column = column_of(point, loaded);
        column.write(inputs, row);
        std::ranges::copy(loaded.factors, notes.begin());
        note_coefficients(point, column, notes);
      }
      for (std::size_t i = 0; i < note_count; ++i)
        inputs[OverallKernel::inputs + i][row] = notes.at(i);
    }
  }

  void finish(const Columns& parameters, const Columns& inputs, Columns& results) const override {
    for (std::size_t i = 0; i < note_count && first_note + i < results.count(); ++i) {
      for (std::size_t row = 0; row < results.rows(); ++row) {
        results[first_note + i][row] =
            inputs[OverallKernel::inputs + i][row] *
            (i < reading_count ? results[OverallKernel::strain][row] : 1);
      }
    }
    if (member_.reports_properties)
      write_properties(member_, parameters, results, first_note + note_count);
  }

 private:
  /// What `prepare` leaves for `finish`, after the factor of each `Reading`.
  enum Note : std::uint8_t { shape_factor = reading_count, c1, c2 };
  static constexpr std::size_t note_count = c2 + 1;
  static constexpr std::size_t first_note = OverallKernel::outputs;

  RigidColumn column_of(std::span<const double> point, LoadedSection<double>& loaded) const {
    Section<double>& section = loaded.section;
    for (double& stress : section.stress) stress /= loaded.peak_stress;
    const SectionProperties properties(section);
    RigidColumn column;
    column.length = loaded.length;
    column.half_waves = point[*member_.m];
    column.moments = properties.moments;
    column.shear_centre = properties.shear_centre - properties.moments.centroid;
    column.torsional_rigidity = properties.torsion / (2 + 2 * point[member_.nu]);
    column.warping = properties.warping + properties.thickness_warping;
    column.stress = StressResultants::of(section, properties.shear_centre);
    restraint_.apply(point, loaded.modulus, column);
    for (const Support& support : member_.supports) {
      const Vector2<double> place = support.on_wall
                                        ? section.nodes[section.walls[support.index].from] +
                                              0.5 * section.span(section.walls[support.index])
                                        : section.nodes[support.index];
      column.holds.push_back(
          {support.freedom, place - properties.moments.centroid,
           support.stiffness ? point[*support.stiffness] / loaded.modulus : infinity});
    }
    return column;
  }

  /// NASA's K = 1 − (x₀/r₀)², and the coefficients of P_φ = E A (C₁ (t/a)² + C₂ (a/ℓ)²).
  void note_coefficients(std::span<const double> point, const RigidColumn& column,
                         std::array<double, note_count>& notes) const {
    const double about_centroid = column.moments.xx + column.moments.yy;
    const double polar =
        about_centroid + column.moments.area * dot(column.shear_centre, column.shear_centre);
    notes[shape_factor] = about_centroid / polar;
    if (member_.geometry.is_custom()) return;
    notes[c1] = column.torsional_rigidity / polar * square(member_.geometry.web_slenderness(point));
    notes[c2] = pi_squared * column.warping / (polar * square(member_.geometry.web_width(point)));
  }

  OverallKernel kernel_;
  Member member_;
  OverallRestraint restraint_;
};

}  // namespace

Method overall_method() {
  std::vector<Key> keys = Member::keys();
  for (const std::vector<Key>& more : {OverallRestraint::keys(), tabulated_keys()})
    keys.insert(keys.end(), more.begin(), more.end());
  return {"overall", keys, [](Parameters& parameters, const Analysis& analysis) {
            const Value* shape = parameters.settings().peek(key::shape);
            const bool tabulated = shape != nullptr && shape->text == "properties";
            return tabulated ? make_tabulated_model(parameters, analysis)
                             : make_model<OverallModel>(parameters, analysis);
          }};
}

}  // namespace bucklemap::detail
