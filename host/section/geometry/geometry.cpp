#include "host/section/geometry/geometry.hpp"

#include "host/catalogue/catalogue.hpp"
#include "host/config/keys.hpp"
#include "host/section/geometry/custom.hpp"
#include "host/section/geometry/shapes.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

const Shape* chosen_shape(Settings& settings) {
  const Value* given = settings.take(key::shape);
  if (given == nullptr) return &shapes.front();
  std::vector<std::string> names;
  names.reserve(shapes.size() + 1);
  for (const Shape& shape : shapes) names.emplace_back(shape.name);
  names.emplace_back("custom");
  const std::size_t index = given->as_choice(names);
  return index < shapes.size() ? &shapes.at(index) : nullptr;
}

}  // namespace

std::vector<Key> Geometry::keys() {
  return {key::shape,       key::eta,           key::gamma,
          key::tau,         key::web,           key::flange,
          key::thickness,   key::web_thickness, key::flange_thickness,
          key::lip,         key::lip_ratio,     key::lip_angle,
          key::radius,      key::dimensions,    key::corner_segments,
          key::nodes,       key::walls,         key::bends,
          key::designation, key::units};
}

Geometry::Geometry(Parameters& parameters) {
  Settings& settings = parameters.settings();
  units_ = settings.units().system.named();
  if (settings.goes_by_designation()) {
    read_designation(parameters);
  } else if (shape_ = chosen_shape(settings); is_custom()) {
    read_custom(parameters);
    return;
  } else {
    read_dimensions(parameters);
  }
  named_.legs = shape_->legs;
  named_.closed = shape_->is_closed();
  named_.lipped = shape_->has_lips();
  std::vector<double> any_point(parameters.all().size(), 1.0);
  if (named_.designation) any_point[*named_.designation] = catalogue().front().number();
  Section<double> section;
  build(any_point, section);
  describe(section);
}

void Geometry::read_designation(Parameters& parameters) {
  named_.designation = parameters.add(key::designation, {.kind = Domain::Kind::designation});
  shape_ = &*std::ranges::find(shapes, "lipped_channel", &Shape::name);
  named_.inch = units_->inch;
  named_.outside = true;
  read_segments(parameters.settings());
}

void Geometry::read_dimensions(Parameters& parameters) {
  Settings& settings = parameters.settings();
  named_.web = parameters.add_if_given(key::web, Domain::positive());
  named_.thicknesses = add_thicknesses(parameters);
  named_.flange = add_measure(parameters, key::eta, ChannelRanges{}.eta, key::flange);
  if (shape_->has_lips()) {
    named_.lip = add_measure(parameters, key::lip_ratio, {0, 3}, key::lip);
    named_.lip_angle = parameters.add_if_given(key::lip_angle, {1, 170});
  }
  if (const Value* dimensions = settings.take(key::dimensions)) {
    named_.outside = dimensions->as_choice(key::dimensions.choices()) == 1;
  }
  if (const Value* radius = settings.peek(key::radius);
      radius != nullptr && !shape_->legs.empty()) {
    if (!named_.web)
      refuse(radius->place, "radius is a real dimension and needs web. Give web too.");
    read_radius(parameters);
  }
}

void Geometry::read_radius(Parameters& parameters) {
  named_.radius = parameters.add(key::radius, Domain::not_negative());
  read_segments(parameters.settings());
}

void Geometry::read_segments(Settings& settings) {
  const Value* segments = settings.take(key::corner_segments);
  named_.segments = segments != nullptr ? static_cast<int>(segments->as_whole(1, 32)) : 4;
}

void Geometry::read_custom(Parameters& parameters) {
  Settings& settings = parameters.settings();
  const Value& nodes = settings.require(key::nodes);
  Section<double> outline = read_custom_section(nodes, settings.require(key::walls));
  std::vector<bool> bends(outline.walls.size());
  if (const Value* given = settings.take(key::bends);
      given != nullptr && !(given->kind == Value::Kind::list && given->items.empty())) {
    for (const Value& wall : given->as_list("[3, 4]"))
      bends[wall.as_whole(0, std::ssize(bends) - 1)] = true;
  }
  const Value* radius = settings.peek(key::radius);
  if (radius != nullptr) read_radius(parameters);
  topology_ = drawing_.emplace(std::move(outline), std::move(bends), named_.segments).topology();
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
  const auto stride = static_cast<std::size_t>(named_.segments) + 1;
  for (std::size_t i = 0; i < section.walls.size(); i += stride) topology_.user_walls.push_back(i);
  // A rounded corner is stood for by the middle of its arc.
  const bool closed = shape_->is_closed();
  const std::size_t corners =
      named_.segments == 0 ? section.nodes.size() : topology_.user_walls.size() + (closed ? 0 : 1);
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

bool Geometry::build(std::span<const double> point, Section<double>& section) const {
  return !(is_custom() ? drawn().build(point, section) : named_.build(point, section));
}

std::optional<Fault> Geometry::fault(std::span<const double> point) const {
  Section<double> section;
  if (is_custom()) {
    const auto wall = drawn().build(point, section);
    if (!wall) return {};
    return Fault{
        *named_.radius,
        fmt::format("wall {} is too narrow for its corners. Widen it, or lower the radius.",
                    *wall)};
  }
  const OptionalParameter small = named_.build(point, section);
  if (!small) return {};
  if (named_.lipped &&
      (named_.designation ? lip_meets_a_wall(section) : *small == named_.lip.parameter)) {
    return Fault{*small, "the lips cross a wall, or lie on each other. Shorten them.",
                 Fault::Spoils::its_point};
  }
  if (named_.designation)
    return Fault{*named_.designation,
                 "this section is too thick for its corners. Take a thinner one."};
  const char* const part = *small == named_.flange.parameter ? "flange" : "web";
  return Fault{*small, fmt::format("the {} is too narrow for its corners. Widen it, or lower the "
                                   "radius or the thickness.",
                                   part)};
}

}  // namespace bucklemap::detail
