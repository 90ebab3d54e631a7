#include <bucklemap/channel.hpp>

#include <algorithm>
#include <limits>

#include <bucklemap/solver.hpp>

namespace bucklemap {

std::vector<Buckling> solve(std::span<const ChannelColumn> columns, const Compute& compute) {
  const Solver solver({}, {"alpha", "eta", "gamma", "tau", "nu", "m"}, compute);
  const std::size_t count = columns.size();
  std::vector<double> values(6 * count);
  std::vector<const double*> inputs(6);
  for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = values.data() + i * count;
  for (std::size_t row = 0; row < count; ++row) {
    const auto& [alpha, eta, gamma, tau, nu, m] = columns[row];
    const double waves = m == 0 ? std::numeric_limits<double>::infinity() : m;
    std::size_t at = row;
    for (const double value : {alpha, eta, gamma, tau, nu, waves}) {
      values[at] = value;
      at += count;
    }
  }

  std::vector<double> k(count);
  std::vector<std::int32_t> half_waves(count);
  std::vector<Mode> mode(count);
  std::vector<Status> status(count);
  std::vector<void*> results;
  for (const Output& output : solver.outputs()) {
    results.push_back(output.name == "k"            ? k.data()
                      : output.name == "half_waves" ? half_waves.data()
                      : output.name == "mode"       ? mode.data()
                      : output.name == "status"     ? static_cast<void*>(status.data())
                                                    : nullptr);
  }
  solver.solve(count, inputs, results);

  std::vector<Buckling> solved(count);
  for (std::size_t row = 0; row < count; ++row) {
    solved[row] = {k[row], half_waves[row], mode[row], status[row]};
  }
  return solved;
}

Buckling solve(const ChannelColumn& column) {
  return solve(std::span(&column, 1), {.backend = "cpu"}).front();
}

}  // namespace bucklemap
