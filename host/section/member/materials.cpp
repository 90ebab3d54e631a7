#include "host/section/member/materials.hpp"

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

void refuse_lone_across(const Value* across, bool has_shear) {
  if (across != nullptr && !has_shear)
    refuse(across->place, "an orthotropic wall's G does not follow from its E. Give G too.");
}

MaterialParameters read_material(const Value& table, std::size_t number,
                                 const MaterialParameters& main, Parameters& parameters) {
  table.allow_keys({"walls", "E", "nu", "E_across", "G", "density"});
  const auto add = [&](const Key& key, const Domain& domain) -> OptionalParameter {
    const Value* given = table.find(key.name);
    if (given == nullptr) return {};
    return parameters.add(fmt::format("material{}_{}", number, key.name), key.meaning, *given,
                          domain);
  };
  const OptionalParameter modulus = add(key::modulus, Domain::positive());
  if (!modulus || table.find("walls") == nullptr)
    refuse(table.place, "a material needs walls and E. Write it as {{ walls = [2], E = 70000 }}.");
  refuse_lone_across(table.find(key::modulus_across.name),
                     table.find(key::shear_modulus.name) != nullptr);
  const Domain ratios = parameters.all()[main.nu].domain;
  const MaterialParameters material{*modulus, add(key::nu, ratios).value_or(main.nu),
                                    add(key::modulus_across, Domain::positive()),
                                    add(key::shear_modulus, Domain::positive()),
                                    add(key::density, Domain::positive())};
  if (material.density.has_value() != main.density.has_value())
    refuse(table.place,
           "a frequency needs a density in [material] and in each of materials. Give all.");
  return material;
}

}  // namespace

std::vector<Key> Materials::keys() {
  return {key::modulus_across, key::shear_modulus, key::density, key::materials};
}

Materials::Materials(Parameters& parameters, const Geometry& geometry, MemberParameters& member) {
  Settings& settings = parameters.settings();
  if (std::ranges::none_of(keys(), [&](const Key& key) { return settings.peek(key) != nullptr; }))
    return;
  if (!member.modulus) member.modulus = parameters.add(key::modulus, Domain::positive());
  member.density = parameters.add_if_given(key::density, Domain::positive());
  if (member.density && !geometry.has_units()) settings.require(key::web);
  refuse_lone_across(settings.peek(key::modulus_across),
                     settings.peek(key::shear_modulus) != nullptr);
  const MaterialParameters main{
      *member.modulus, member.nu, parameters.add_if_given(key::modulus_across, Domain::positive()),
      parameters.add_if_given(key::shear_modulus, Domain::positive()), member.density};
  const Value* others = settings.take(key::materials);
  if (main.shear || others != nullptr) kinds_ = {main};
  if (others != nullptr) read_others(*others, parameters, geometry);
}

void Materials::read_others(const Value& list, Parameters& parameters, const Geometry& geometry) {
  if (!geometry.is_custom())
    refuse(list.place,
           "materials are for the walls of a custom section. Give its nodes and walls.");
  std::vector<std::uint16_t> of_drawn(geometry.topology().user_walls.size());
  for (const Value& table : list.as_list("[{ walls = [2], E = 70000, nu = 0.33 }]")) {
    const MaterialParameters material =
        read_material(table, kinds_.size(), kinds_.front(), parameters);
    for (const Value& wall : table.find("walls")->as_list("[2]")) {
      std::uint16_t& kind = of_drawn[wall.as_whole(0, std::ssize(of_drawn) - 1)];
      if (kind != 0)
        refuse(wall.place, "wall {} is given a material twice. Keep one.", wall.number);
      kind = static_cast<std::uint16_t>(kinds_.size());
    }
    kinds_.push_back(material);
  }
  kind_of_wall_ = of_drawn;
  for (const auto& [first, second] : geometry.drawing().beside_chords())
    kind_of_wall_.push_back(std::min(of_drawn[first], of_drawn[second]));
}

std::optional<Fault> Materials::fault(std::span<const double> point) const {
  constexpr double greatest =
      MaterialParameters::greatest_coupling * MaterialParameters::greatest_coupling;
  for (const MaterialParameters& kind : kinds_) {
    const double coupling2 = kind.at(point).coupling2();
    if (coupling2 <= greatest) continue;
    return Fault{
        *kind.across,
        fmt::format("nu² E_across / E is {:.3g}, and may be up to {:.2f}. Give the nu for a "
                    "stress along the member.",
                    coupling2, greatest)};
  }
  return {};
}

}  // namespace bucklemap::detail
