#include "host/section/geometry.hpp"

#include "host/config/catalogue.hpp"
#include "host/config/keys.hpp"
#include "host/section/custom.hpp"
#include "host/section/outline.hpp"
#include "host/section/shapes.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key lip_key{"section", "lip", "lip width", Key::Kind::length};
constexpr Key lip_ratio_key{"section", "lip_ratio", "lip width / web width"};
constexpr Key lip_angle_key{"section", "lip_angle", "bend at the lips, in degrees"};
constexpr Key radius_key{"section", "radius", "inside corner radius", Key::Kind::length};
constexpr Key dimensions_key{"section", "dimensions", "mid_line or outside", Key::Kind::option};
constexpr Key segments_key{"section", "corner_segments", "chords to a rounded corner",
                           Key::Kind::option};
constexpr Key nodes_key{"section", "nodes", "[x, y] of each node", Key::Kind::option};
constexpr Key walls_key{"section", "walls", "[node, node, thickness] of each wall",
                        Key::Kind::option};

constexpr Key bends_key{"section", "bends", "the walls that are parts of bends or small stiffeners",
                        Key::Kind::option};

constexpr Key units_key{"section", "units",
                        "kip_in or N_mm: of a designation, and of the default E",
                        Key::Kind::option};

/// A table may have a column of names beside the dimensions, for the record.
bool goes_by_designation(const Settings& settings) {
  const Value* given = settings.peek(key::designation);
  if (given == nullptr || given->kind != Value::Kind::column) return given != nullptr;
  return std::ranges::none_of(std::array{key::web, key::eta, nodes_key},
                              [&](const Key& size) { return settings.peek(size) != nullptr; });
}

const Shape* chosen_shape(Settings& settings) {
  const Value* given = settings.take(key::shape);
  if (given == nullptr) return &shapes.front();
  std::vector<std::string> names;
  names.reserve(shapes.size() + 1);
  for (const Shape& shape : shapes) names.emplace_back(shape.name);
  names.emplace_back("custom");
  Value folded = *given;
  std::ranges::replace_if(folded.text, [](char c) { return c == ' ' || c == '-'; }, '_');
  const std::size_t index = folded.as_choice(names);
  return index < shapes.size() ? &shapes.at(index) : nullptr;
}

template <class Number>
void build_i(const Number& web, const Number& flange, const Number& web_thickness,
             const Number& flange_thickness, Section<Number>& section) {
  const Number zero(0.0);
  const Number half = 0.5 * flange;
  section.nodes = {{-half, zero}, {zero, zero}, {half, zero},
                   {-half, web},  {zero, web},  {half, web}};
  section.walls = {{0, 1, flange_thickness},
                   {1, 2, flange_thickness},
                   {1, 4, web_thickness},
                   {3, 4, flange_thickness},
                   {4, 5, flange_thickness}};
}

}  // namespace

std::vector<Key> Geometry::keys() {
  return {key::shape,       key::eta,           key::gamma,
          key::tau,         key::web,           key::flange,
          key::thickness,   key::web_thickness, key::flange_thickness,
          lip_key,          lip_ratio_key,      lip_angle_key,
          radius_key,       dimensions_key,     segments_key,
          nodes_key,        walls_key,          bends_key,
          key::designation, units_key};
}

Geometry::Geometry(Parameters& parameters) {
  Settings& settings = parameters.settings();
  if (const Value* units = settings.take(units_key))
    units_ = units->as_choice({"kip_in", "N_mm"}) == 0 ? &kip_inch : &newton_millimetre;
  if (goes_by_designation(settings)) {
    read_designation(parameters);
  } else if (shape_ = chosen_shape(settings); is_custom()) {
    read_custom(parameters);
    return;
  } else {
    read_dimensions(parameters);
  }
  std::vector<double> any_point(parameters.all().size(), 1.0);
  if (designation_) any_point[*designation_] = catalogue().front().number();
  Section<double> section;
  build<double>(any_point, section);
  describe(section);
}

void Geometry::read_designation(Parameters& parameters) {
  designation_ = parameters.add(key::designation, {.kind = Domain::Kind::designation});
  shape_ = &*std::ranges::find(shapes, "lipped_channel", &Shape::name);
  if (units_ == nullptr) units_ = &kip_inch;
  outside_ = true;
  read_segments(parameters.settings());
}

void Geometry::read_dimensions(Parameters& parameters) {
  Settings& settings = parameters.settings();
  web_ = parameters.add_if_given(key::web, Domain::positive());
  thicknesses_ = add_thicknesses(parameters);
  flange_ = add_measure(parameters, key::eta, ChannelRanges{}.eta, key::flange);
  if (shape_->has_lips()) {
    lip_ = add_measure(parameters, lip_ratio_key, {0, 3}, lip_key);
    lip_angle_ = parameters.add_if_given(lip_angle_key, {1, 170});
  }
  if (const Value* dimensions = settings.take(dimensions_key)) {
    outside_ = dimensions->as_choice({"mid_line", "outside"}) == 1;
  }
  if (const Value* radius = settings.peek(radius_key); radius != nullptr && !shape_->legs.empty()) {
    if (!web_) refuse(radius->place, "radius is a real dimension and needs web. Give web too.");
    read_radius(parameters);
  }
}

void Geometry::read_radius(Parameters& parameters) {
  radius_ = parameters.add(radius_key, Domain::not_negative());
  read_segments(parameters.settings());
}

void Geometry::read_segments(Settings& settings) {
  const Value* segments = settings.take(segments_key);
  segments_ = segments != nullptr ? static_cast<int>(segments->as_whole(1, 32)) : 4;
}

void Geometry::read_custom(Parameters& parameters) {
  Settings& settings = parameters.settings();
  const Value& nodes = settings.require(nodes_key);
  Section<double> outline = read_custom_section(nodes, settings.require(walls_key));
  std::vector<bool> bends(outline.walls.size());
  if (const Value* given = settings.take(bends_key);
      given != nullptr && !(given->kind == Value::Kind::list && given->items.empty())) {
    for (const Value& wall : given->as_list("[3, 4]"))
      bends[wall.as_whole(0, std::ssize(bends) - 1)] = true;
  }
  const Value* radius = settings.peek(radius_key);
  if (radius != nullptr) read_radius(parameters);
  topology_ = drawing_.emplace(std::move(outline), std::move(bends), segments_).topology();
  if (radius != nullptr && topology_.walls.size() > max_walls) {
    refuse(radius->place,
           "with its corners rounded the section has {} walls, and the limit is {}. Lower "
           "corner_segments.",
           topology_.walls.size(), max_walls);
  }
}

void Geometry::describe(const Section<double>& section) {
  topology_.node_count = section.nodes.size();
  for (const auto& wall : section.walls) topology_.walls.emplace_back(wall.from, wall.to);
  const auto stride = static_cast<std::size_t>(segments_) + 1;
  for (std::size_t i = 0; i < section.walls.size(); i += stride) topology_.user_walls.push_back(i);
  // A rounded corner is stood for by the middle of its arc.
  const bool closed = shape_->is_closed();
  const std::size_t corners =
      segments_ == 0 ? section.nodes.size() : topology_.user_walls.size() + (closed ? 0 : 1);
  for (std::size_t i = 0; i < corners; ++i) {
    const std::size_t arc =
        (i * stride + section.nodes.size() - (stride - 1) / 2) % section.nodes.size();
    topology_.user_nodes.push_back(closed || (i > 0 && i + 1 < corners) ? arc
                                   : i == 0                             ? 0
                                                                        : section.nodes.size() - 1);
  }
  topology_.main_wall = shape_->legs.empty() ? 2 : shape_->legs.find('w') / 2 * stride;

  // Each leg is a flat, and so is each whole flange of the I.
  Flats& flats = topology_.flats;
  flats.of_wall.resize(section.walls.size());
  for (const std::size_t wall : topology_.user_walls) flats.of_wall[wall] = flats.count++;
  if (shape_->legs.empty()) flats = {{0, 0, 1, 2, 2}, 3};
  flats.balanced = flats.count > 3 ? flats.count - 3 : 0;
}

SectionSymmetry Geometry::symmetry() const { return {shape_->symmetry, topology_.main_wall}; }

template <class Number>
Geometry::Sizes<Number> Geometry::given_sizes(std::span<const Number> point) const {
  const Number web = web_width(point);
  const Number web_thickness = web / thicknesses_->gamma(point, web);
  const auto length_of = [&](const Measure& measure) {
    return measure.is_dimension ? point[measure.parameter] : point[measure.parameter] * web;
  };
  return {web,
          length_of(flange_),
          shape_->has_lips() ? length_of(lip_) : Number(0.0),
          web_thickness,
          web_thickness * thicknesses_->tau(point, web),
          radius_ ? point[*radius_] : Number(0.0)};
}

template <class Number>
OptionalParameter Geometry::build_named(std::span<const Number> point,
                                        Section<Number>& section) const {
  const auto [web, flange, lip, web_thickness, flange_thickness, radius] =
      designation_ ? catalogue_sizes(point) : given_sizes(point);
  const std::size_t web_parameter =
      designation_ ? *designation_ : web_.value_or(thicknesses_->web.parameter);
  if (shape_->legs.empty()) {
    const Number depth = outside_ && flange > 0.0 ? web - flange_thickness : web;
    build_i(depth, flange, web_thickness, flange_thickness, section);
    return depth > 0.0 ? OptionalParameter() : web_parameter;
  }

  const std::string_view code = shape_->legs;
  const std::size_t count = (code.size() + 1) / 2;
  const std::size_t anchor = code.find('w') / 2;
  std::array<Leg<Number>, 5> legs;
  std::array<Vector2<Number>, 5> turns;
  for (std::size_t i = 0; i < count; ++i) {
    const char kind = code[2 * i];
    const double side = code.substr(2 * i + 1).starts_with('<') ? 1 : -1;
    legs.at(i) = {kind == 'w'   ? web
                  : kind == 'f' ? flange
                                : lip,
                  {Number(0.0), Number(1.0)},
                  kind == 'w' ? web_thickness : flange_thickness,
                  Number(side * pi / 2)};
    turns.at(i) = {Number(0.0), Number(side)};
    if (lip_angle_ && (i == 0 || i + 2 == count)) {
      using std::cos, std::sin;
      legs.at(i).turn = point[*lip_angle_] * (side * pi / 180);
      turns.at(i) = {cos(legs.at(i).turn), sin(legs.at(i).turn)};
    }
  }
  for (std::size_t i = anchor + 1; i < count; ++i)
    legs.at(i).direction = legs.at(i - 1).direction.turned(turns.at(i - 1));
  for (std::size_t i = anchor; i-- > 0;)
    legs.at(i).direction = legs.at(i + 1).direction.seen_from(turns.at(i));

  const Folding<Number> folding{shape_->is_closed(), shape_->has_lips(), outside_, segments_,
                                radius};
  const int short_leg = fold(std::span(legs).first(count), anchor, folding, section);
  // Without a flange, a box's sides or a channel's lips would lie on the web.
  const bool needs_flange = shape_->is_closed() || (shape_->has_lips() && legs[0].length > 0.0);
  if (needs_flange && !(flange > 0.0)) return flange_.parameter;
  if (!(section.width(section.walls[anchor * (segments_ + 1)]) > 1e-9 * web)) return web_parameter;
  if (short_leg < 0) return {};
  const char kind = code[2 * short_leg];
  return kind == 'w' ? web_parameter : kind == 'f' ? flange_.parameter : lip_.parameter;
}

template <class Number>
bool Geometry::build(std::span<const Number> point, Section<Number>& section) const {
  if (!is_custom()) return !build_named(point, section);
  return !drawing_->build(radius_ ? point[*radius_] : Number(0.0), section);
}

template bool Geometry::build(std::span<const double>, Section<double>&) const;
template bool Geometry::build(std::span<const Dual<double>>, Section<Dual<double>>&) const;

std::optional<Fault> Geometry::fault(std::span<const double> point) const {
  Section<double> section;
  if (is_custom()) {
    const auto wall = drawing_->build(radius_ ? point[*radius_] : 0.0, section);
    if (!wall) return {};
    return Fault{
        *radius_,
        fmt::format("wall {} is too narrow for its corners. Widen it, or lower the radius.",
                    *wall)};
  }
  const OptionalParameter small = build_named(point, section);
  if (!small) return {};
  if (designation_)
    return Fault{*designation_, "this section is too thick for its corners. Take a thinner one."};
  const char* const part = *small == flange_.parameter                      ? "flange"
                           : shape_->has_lips() && *small == lip_.parameter ? "lip"
                                                                            : "web";
  return Fault{*small, fmt::format("the {} is too narrow for its corners. Widen it, or lower the "
                                   "radius or the thickness.",
                                   part)};
}

}  // namespace bucklemap::detail
