#include "host/model/design_outputs.hpp"

namespace bucklemap::detail {
namespace {

class DesignOutputList {
 public:
  explicit DesignOutputList(const Brief& brief) : brief_(brief) {}

  std::vector<DesignOutput> list() {
    for (index_ = 0; index_ < brief_.cases.size(); ++index_) add_case();
    index_ = 0;
    if (brief_.cases.front().bends()) add_shear();
    add("A", "area", [](Of c) { return c.section->gross.loaded.moments.area; });
    if (brief_.has_requirements()) {
      all_.push_back({{"utilisation", "required over available strength; it passes up to 1"},
                      &Design::utilisation});
      all_.push_back({{"passes",
                       "whether the utilisation is 1 or less",
                       Output::Type::flag,
                       {"false", "true"}},
                      [](const Design& design) { return design.utilisation() <= 1 ? 1.0 : 0.0; }});
    }
    return all_;
  }

 private:
  using Of = const CaseDesign&;

  /// In the name, # stands for P or M. In the meaning, it stands for load or moment.
  void add(std::string_view name, std::string meaning, double (*of)(Of),
           std::vector<std::string> words = {}) {
    const LoadCase& load = brief_.cases[index_];
    if (const std::size_t mark = meaning.find('#'); mark != std::string::npos)
      meaning.replace(mark, 1, load.bends() ? "moment" : "load");
    const Output::Type type = words.empty() ? Output::Type::real : Output::Type::flag;
    all_.push_back({{load.symbol(name), meaning, type, std::move(words)},
                    [of, index = index_](const Design& design) {
                      // As elsewhere, a mode that does not exist has NaN.
                      const double value = of(design.cases.at(index));
                      return value < infinity ? value : not_a_number;
                    }});
  }

  void add_case() {
    add("#n", "nominal strength", [](Of c) { return c.strengths.nominal; });
    add("limit_state", "what governs the strength",
        [](Of c) { return static_cast<double>(c.strengths.limit_state); },
        {limit_state_names.begin(), limit_state_names.end()});
    add("#_lrfd", "design strength, LRFD",
        [](Of c) { return c.factors.available(c.strengths.nominal, Basis::lrfd); });
    add("#_asd", "allowable strength, ASD",
        [](Of c) { return c.factors.available(c.strengths.nominal, Basis::asd); });
    add("within_limits", "whether it is within the limits of applicability",
        [](Of c) { return c.within_limits ? 1.0 : 0.0; }, {"false", "true"});
    add("#y", "yield #", [](Of c) { return c.elastic.yield; });
    if (brief_.holes)
      add("#ynet", "yield # through a hole", [](Of c) { return c.elastic.net_yield; });
    if (brief_.cases[index_].bends()) {
      add("#p", "plastic moment", [](Of c) {
        return c.elastic.yield * c.section->plastic_modulus / c.section->gross.yield_modulus;
      });
    }
    add("#cre", "elastic overall buckling #", [](Of c) { return c.elastic.overall; });
    add("#crl", "elastic local buckling #", [](Of c) { return c.elastic.local; });
    if (brief_.holes) {
      add("#crl_net", "elastic local buckling # beside a hole",
          [](Of c) { return c.section->net_local.value; });
    }
    add("#crd", "elastic distortional buckling #", [](Of c) { return c.elastic.distortional; });
    add("#ne", "overall strength", [](Of c) { return c.strengths.overall.value; });
    add("#nl", "local strength", [](Of c) { return c.strengths.local.value; });
    add("#nd", "distortional strength", [](Of c) { return c.strengths.distortional.value; });
    add("#cr_mixed", "elastic # of the buckle that sets the lowest bound",
        of_bound<&MixedBuckle::value>);
    add("#n_mixed", "that bound, where it is below the other strengths",
        of_bound<&MixedBuckle::strength>);
    add("half_wavelength_mixed", "half-wavelength of that buckle",
        of_bound<&MixedBuckle::half_wave>);
    add("share_overall_mixed", "overall share of that buckle",
        of_bound<&MixedBuckle::overall_share>);
  }

  void add_shear() {
    add("Vn", "nominal shear strength", nominal_shear);
    add("V_lrfd", "design shear strength, LRFD",
        [](Of c) { return c.factors_for_shear.available(nominal_shear(c), Basis::lrfd); });
    add("V_asd", "allowable shear strength, ASD",
        [](Of c) { return c.factors_for_shear.available(nominal_shear(c), Basis::asd); });
  }

  template <auto Field>
  static double of_bound(Of c) {
    return c.is_bounded() ? c.mixed.*Field : not_a_number;
  }

  static double nominal_shear(Of beam) {
    return beam.shear ? beam.shear->strength.value : not_a_number;
  }

  const Brief& brief_;
  /// Of the load case whose outputs are being added.
  std::size_t index_ = 0;
  std::vector<DesignOutput> all_;
};

}  // namespace

std::vector<DesignOutput> design_outputs(const Brief& brief) {
  return DesignOutputList(brief).list();
}

}  // namespace bucklemap::detail
