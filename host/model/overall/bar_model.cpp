// A solid bar by its slenderness (Bedi, 1963). A material curve makes it inelastic.

#include "host/config/keys.hpp"
#include "host/model/plan/model.hpp"
#include "host/section/member/rigid_member.hpp"

namespace bucklemap::detail {
namespace {

double length_factor_of(const Value* ends) {
  // The third is π over the first root of tan x = x.
  constexpr std::array factors{1.0, 0.5, pi / 4.493409457909064, 2.0};
  return ends == nullptr
             ? 1
             : factors.at(ends->as_choice({"pinned", "fixed", "fixed_pinned", "fixed_free"}));
}

class BarModel final : public Model {
 public:
  BarModel(Parameters& parameters, const Analysis& analysis)
      : modulus_(parameters.add(key::modulus, Domain::positive())),
        length_factor_(parameters.add_if_given(key::length_factor, {0.01, 100})),
        end_factor_(length_factor_ ? 1 : length_factor_of(parameters.settings().take(key::ends))),
        slenderness_(parameters.add(key::slenderness, {0.1, 1e4})),
        overall_(plan_.add_kernel(OverallKernel{analysis.tolerance})),
        stress_(plan_.publish(output_named("stress"))) {}

  void solve(TileWork& tile) const override {
    // A radius of gyration of 1, and one plane to bend in.
    RigidMember bar;
    bar.moments = {.area = 1, .centroid = {0, 0}, .xx = 1, .xy = 0, .yy = 1};
    bar.stress = {.force = 1, .moments = {0, 0}, .polar = 2};
    bar.holds = {{Freedom::y, {0, 0}, infinity}, {Freedom::rotation, {0, 0}, infinity}};
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      const Row point = tile.point(row);
      bar.length = point[slenderness_] * (length_factor_ ? point[*length_factor_] : end_factor_);
      bar.write(tile.inputs(overall_), row);
    }
    tile.run(overall_);
    for (std::size_t row = 0; row < tile.rows(); ++row) {
      tile[stress_][row] =
          tile[overall_.output(OverallKernel::strain)][row] * tile.point(row)[modulus_];
    }
  }

 private:
  std::size_t modulus_;
  OptionalParameter length_factor_;
  double end_factor_;
  std::size_t slenderness_;
  Launch overall_;
  ColumnId stress_;
};

}  // namespace

Method bar_method() {
  return {"column",
          {key::slenderness, key::ends, key::length_factor, key::modulus},
          make_model<BarModel>};
}

}  // namespace bucklemap::detail
