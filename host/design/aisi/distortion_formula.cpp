#include "host/design/aisi/distortion_formula.hpp"

#include <cmath>

namespace bucklemap::detail {

namespace {

enum class LippedForm : std::uint8_t { other, channel, zed };

/// The formula needs five elements in a row. Its web must be along y and square to its flanges, its
/// halves must be alike, and its lips must turn inwards.
LippedForm form_of(const std::vector<Element>& elements) {
  const auto turn_after = [&](std::size_t i) {
    return elements[i + 1].inwards(0).seen_from(elements[i].inwards(0));
  };
  const auto is_small = [](double share) { return abs(share) < 1e-9; };
  const bool is_square =
      is_small(elements[2].inwards(0).x) && is_small(turn_after(1).x) && is_small(turn_after(2).x);
  const bool has_like_halves = is_small(elements[0].width() / elements[4].width() - 1) &&
                               is_small(elements[1].width() / elements[3].width() - 1) &&
                               is_small(turn_after(0).x - turn_after(3).x);
  const bool turns_in =
      turn_after(0).y * turn_after(1).y > 0 && turn_after(2).y * turn_after(3).y > 0;
  if (!is_square || !has_like_halves || !turns_in) return LippedForm::other;
  return turn_after(1).y * turn_after(2).y > 0 ? LippedForm::channel : LippedForm::zed;
}

}  // namespace

std::optional<DistortionFormula> DistortionFormula::of(const Member& member,
                                                       std::span<const double> point,
                                                       const Section<double>& section) {
  if (member.geometry.is_custom() || member.geometry.folded().legs.empty()) return {};
  const std::vector<Element> elements = elements_of(section, member.geometry.topology().flats);
  const LippedForm form = elements.size() == 5 ? form_of(elements) : LippedForm::other;
  if (form == LippedForm::other) return {};
  const Loading& loading = member.loading;
  const bool bends = loading.kind() == Loading::Kind::bending;
  if (bends && (loading.side().y == 0 || (form == LippedForm::zed && !loading.is_restrained())))
    return {};

  const Element& lip = elements[0];
  const Element& flange = elements[1];
  const Element& web = elements[2];
  const double t = web.thickness;
  const double angle = ElementBend(elements, lip, 1, lip.edges[1].neighbours.front()).turn;
  if (flange.thickness != t || angle > pi / 2 + 1e-9) return {};
  const double beyond_mid_line = t / 2 * std::tan(angle / 2);
  return DistortionFormula(
      {outside_width(elements, web), outside_width(elements, flange) - t / 2 - beyond_mid_line,
       outside_width(elements, lip) - beyond_mid_line, angle, t},
      point[*member.modulus], point[member.nu], bends);
}

DistortionFormula::DistortionFormula(const Sizes& sizes, double modulus, double nu, bool bends)
    : depth_(sizes.depth), thickness_(sizes.thickness), modulus_(modulus), nu_(nu), bends_(bends) {
  const auto [ho, b, d, angle, t] = sizes;
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  const double width = b + d;
  const double ix = t * (square(t) * b * width + (4 * b + d) * cube(d) * square(s)) / (12 * width);
  const double iy =
      t * (cube(b) * (b + 4 * d) + 6 * square(b * d) * c + (4 * b + d) * cube(d) * square(c)) /
      (12 * width);
  const double ixy = t * b * square(d) * s * (b + d * c) / (4 * width);
  const double to_web = -(square(b) + 2 * d * b + square(d) * c) / (2 * width);
  const double to_flange = -square(d) * s / (2 * width);
  const double lean = b * ixy / iy;
  warping_ = square(b) * (ix - square(ixy) / iy);
  torsion_ = width * cube(t) / 3;
  polar_ = ix + iy + width * t * (square(to_web) + square(to_flange - lean));
}

double DistortionFormula::natural_half_wave() const {
  const double flange = (1 - square(nu_)) * warping_ / cube(thickness_ * depth_);
  return pi * depth_ * sqrt(sqrt(bends_ ? 4 * flange + 1.0 / 720 : 6 * flange));
}

double DistortionFormula::stress(double half_wave) const {
  const double s = square(pi / half_wave);
  const double rigidity = modulus_ * cube(thickness_) / (12 * (1 - square(nu_)));
  const double flange_stiffness = modulus_ * s * (s * warping_ + torsion_ / (2 + 2 * nu_));
  const double flange_work = s * polar_;
  if (!bends_) {
    return (flange_stiffness + 2 * rigidity / depth_) /
           (flange_work + s * thickness_ * cube(depth_) / 60);
  }
  // In pure bending, where ξ is 2.
  const double r2 = square(half_wave / depth_);
  const double web_stiffness =
      rigidity * (3 / depth_ + 19 * s * depth_ / 60 + square(s) * cube(depth_) / 240);
  const double web_work = depth_ * thickness_ * pi_squared / 13440 *
                          (16800 * r2 + 448 * pi_squared + 50 * square(pi_squared) / r2) /
                          (square(pi_squared) + 28 * pi_squared * r2 + 420 * square(r2));
  return (flange_stiffness + web_stiffness) / (flange_work + web_work);
}

}  // namespace bucklemap::detail
