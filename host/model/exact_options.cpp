#include "host/model/exact_options.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key minima_key{
    "analysis", "minima",
    "true adds the signature curve's minima, and always the stresses for design",
    Key::Kind::option};
constexpr Key shares_key{"analysis", "shares",
                         "true adds the buckle's local, distortional and overall shares",
                         Key::Kind::option};
constexpr Key pure_key{"analysis", "pure",
                       "the root within one space: local, distortional or overall",
                       Key::Kind::option};

void require_flats(const Value& asking, const Flats& flats) {
  if (flats.count > 0 && flats.count <= max_flats) return;
  refuse(asking.place, "{} needs from 1 to {} flats, and this section has {}. {}", asking.name,
         max_flats, flats.count,
         flats.count == 0 ? "Take its straight walls out of bends."
                          : "List the walls of its curves in bends.");
}

}  // namespace

std::vector<Key> exact_option_keys() { return {minima_key, shares_key, pure_key}; }

ExactJob read_exact_options(Settings& settings, const Member& member) {
  using Minima = ExactJob::Minima;
  const Flats& flats = member.geometry.topology().flats;
  ExactJob job;
  job.has_length = member.length.has_value();
  job.minima = job.has_length ? Minima::none : Minima::of_the_curve;
  if (const Value* minima = settings.take(minima_key);
      minima != nullptr && minima->text == "always") {
    require_flats(*minima, flats);
    job.minima = Minima::for_design;
  } else if (minima != nullptr) {
    if (minima->kind != Value::Kind::boolean) {
      refuse(minima->place, "minima is {}. Give true, false or \"always\".", minima->shown());
    }
    job.minima = minima->as_boolean() ? Minima::of_the_curve : Minima::none;
  }
  if (const Value* shares = settings.take(shares_key); shares != nullptr && shares->as_boolean()) {
    if (!job.has_length)
      refuse(shares->place, "shares are of one buckle. Give a length, or use bucklemap minima.");
    require_flats(*shares, flats);
    job.finds_shares = true;
  }
  if (const Value* pure = settings.take(pure_key)) {
    constexpr std::array spaces{Space::local, Space::distortional, Space::overall};
    job.space = spaces.at(pure->as_choice({"local", "distortional", "overall"}));
    if (!job.has_length)
      refuse(pure->place, "a pure root needs a length. Give one, or use minima = \"always\".");
    require_flats(*pure, flats);
    if (job.space == Space::distortional && flats.balanced == 0) {
      refuse(pure->place, "this section has too few flats to distort. Choose local or overall.");
    }
  }
  if (!job.has_length && job.minima == Minima::none && !member.reports_properties)
    settings.require(key::length);
  return job;
}

}  // namespace bucklemap::detail
