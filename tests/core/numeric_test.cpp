#include <bucklemap/detail/channel/flange_web.hpp>
#include <bucklemap/detail/numeric/elementary.hpp>

#include "tests/support/check.hpp"

namespace bucklemap::detail {

TEST_CASE("hyperbolic agrees with the standard functions on both sides of zero") {
  Random random(1);
  for (int i = 0; i < 20000; ++i) {
    const double x = i % 2 == 0 ? random.log_uniform(1e-9, 500) : random.uniform(0, 45);
    const Hyperbolic<double> h = hyperbolic(x * x / 4, 2.0);
    REQUIRE(error_of(h.sinh / h.cosh, 2 * std::tanh(x) / x) < 2e-15);
    REQUIRE(std::abs(h.one / h.cosh - 1 / std::cosh(x)) < 2e-15);

    const double y = random.uniform(1e-9, 2 * pi);
    const Hyperbolic<double> c = hyperbolic(-y * y, 1.0);
    REQUIRE(std::abs(c.cosh / c.one - std::cos(y)) < 5e-15);
    REQUIRE(std::abs(c.sinh / c.one - std::sin(y) / y) < 5e-15);
  }
}

TEST_CASE("the lay-out's own functions agree with the standard ones") {
  Random random(2);
  for (int i = 0; i < 20000; ++i) {
    const double angle = i % 2 == 0 ? random.log_uniform(1e-9, 3) : random.uniform(-7, 7);
    REQUIRE(std::abs(unit_vector(angle).x - std::cos(angle)) < 3e-16);
    REQUIRE(std::abs(unit_vector(angle).y - std::sin(angle)) < 3e-16 * min(1.0, abs(angle)));

    const double versine = random.log_uniform(1e-20, 1.99);
    REQUIRE(error_of(angle_of_versine(versine), 2 * std::asin(std::sqrt(versine / 2))) < 2e-15);

    const double power = random.uniform(-1, 1) * (i % 2 == 0 ? 700 : 3);
    REQUIRE(error_of(exponential(power), std::exp(power)) < 4e-16);
  }
}

TEST_CASE("the root finder takes the lowest of roots that nearly meet, from any guess") {
  for (const double gap : {1e-3, 1e-9, 0.0}) {
    const auto probe = [gap](double x) {
      return Probe<double>{(2 - x) * (2 + gap - x) * (5 - x), x < 2};
    };
    for (const double guess : {0.0, 0.5, 2.0, 3.0, 5.0, 99.0, not_a_number}) {
      const Root<double> root = lowest_root<double>(probe, {0.1, 9, guess, 0.01}, 1e-12, true);
      REQUIRE(root.found);
      CHECK(error_of(root.value, 2) <= 1e-12);
      CHECK(root.stable_to < 2);
      CHECK(error_of(root.stable_to, 2) <= 1e-12);
    }
  }
}

TEST_CASE("the root finder gives NaN where it has no proof") {
  const auto line = [](double x) { return Probe<double>{2 - x, x < 2}; };
  const auto broken = [](double x) { return Probe<double>{x < 1 ? 1 : not_a_number, x < 1}; };
  for (const Root<double>& root : {lowest_root<double>(line, {3, 9, 4, 0.1}, 1e-12, true),
                                   lowest_root<double>(line, {0.1, 1, 0.5, 0.1}, 1e-12, true),
                                   lowest_root<double>(broken, {0.1, 9, 0.5, 0.1}, 1e-12, true)}) {
    CHECK_FALSE(root.found);
    CHECK(std::isnan(root.value));
  }
}

namespace {

struct CountingFlangeWeb : FlangeWebProblem<double> {
  int evaluations_for_root() const {
    int count = 0;
    const auto wave = Wave<double>::of(channel.theta(1.0));
    const auto counted = [&](double k) {
      ++count;
      return probe(wave, k);
    };
    REQUIRE(lowest_root(counted, search(wave), 1e-12, true).found);
    return count;
  }
};

}  // namespace

TEST_CASE("a scattered flange_web root takes under six evaluations on average") {
  Random random(2);
  constexpr int points = 20000;
  int total = 0;
  for (int i = 0; i < points; ++i) {
    const Channel<double> channel{random.log_uniform(0.5, 10), random.uniform(0.05, 2), 50, 1, 0.3};
    const int count = CountingFlangeWeb{FlangeWebProblem<double>(channel)}.evaluations_for_root();
    REQUIRE(count <= 8);
    total += count;
  }
  CHECK(total < 6 * points);
}

}  // namespace bucklemap::detail
