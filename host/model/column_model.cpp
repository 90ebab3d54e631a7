// A solid bar by its slenderness (Bedi, 1963). A material curve makes it inelastic.

#include "host/model/keys.hpp"
#include "host/model/proportions.hpp"
#include "host/model/rigid_column.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key bar_slenderness_key{"member", "slenderness", "length / least radius of gyration"};

double length_factor_of(const Value* ends) {
  // The third is π over the first root of tan x = x.
  constexpr std::array factors{1.0, 0.5, pi / 4.493409457909064, 2.0};
  return ends == nullptr
             ? 1
             : factors.at(ends->as_choice({"pinned", "fixed", "fixed_pinned", "fixed_free"}));
}

class ColumnModel final : public Model {
 public:
  ColumnModel(Parameters& parameters, const Analysis& analysis)
      : kernel_{analysis.tolerance},
        modulus_(parameters.add(key::modulus, Domain::positive())),
        length_factor_(add_if_given(parameters, key::length_factor, {0.01, 100})),
        end_factor_(length_factor_ ? 1 : length_factor_of(parameters.settings().take(key::ends))),
        slenderness_(parameters.add(bar_slenderness_key, {0.1, 1e4})) {}

  Kernel kernel() const override { return kernel_; }
  std::size_t tile_points() const override { return 2048; }
  std::optional<Fault> fault(std::span<const double> /*point*/) const override { return {}; }

  std::vector<OutputColumn> outputs() const override {
    return {real_output("stress", "critical stress", OverallKernel::strain), status_output()};
  }

  void prepare(const Columns& parameters, Columns& inputs) const override {
    inputs.resize(OverallKernel::inputs, parameters.rows());
    // A radius of gyration of 1, and one plane to bend in.
    RigidColumn bar;
    bar.moments = {1, {0, 0}, 1, 0, 1};
    bar.stress = {1, {0, 0}, 2};
    bar.holds = {{Freedom::y, {0, 0}, infinity}, {Freedom::rotation, {0, 0}, infinity}};
    for (std::size_t row = 0; row < parameters.rows(); ++row) {
      bar.length = parameters[slenderness_][row] *
                   (length_factor_ ? parameters[*length_factor_][row] : end_factor_);
      bar.write(inputs, row);
    }
  }

  void finish(const Columns& parameters, const Columns& /*inputs*/,
              Columns& results) const override {
    for (std::size_t row = 0; row < results.rows(); ++row)
      results[OverallKernel::strain][row] *= parameters[modulus_][row];
  }

 private:
  OverallKernel kernel_;
  std::size_t modulus_;
  Column length_factor_;
  double end_factor_;
  std::size_t slenderness_;
};

}  // namespace

Method column_method() {
  return {"column",
          {bar_slenderness_key, key::ends, key::length_factor, key::modulus},
          make_model<ColumnModel>};
}

}  // namespace bucklemap::detail
