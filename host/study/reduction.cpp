#include "host/study/reduction.hpp"

#include <set>

#include "host/grid/grid.hpp"
#include "host/model/plan/parameter_output.hpp"
#include "host/text/messages.hpp"
#include "host/text/precondition.hpp"
#include "kernels/statistics.hpp"

namespace bucklemap::detail {
namespace {

using Statistic = ReducedOutput::Statistic;

/// A list of words, or one word. None may come twice.
std::vector<Value> words_of(const Value& given, std::string_view example) {
  const std::vector<Value> words =
      given.kind == Value::Kind::text ? std::vector{given} : given.as_list(example);
  std::set<std::string> seen;
  for (const Value& word : words) {
    if (word.kind != Value::Kind::text)
      refuse(word.place, "{} has {}. Give names, such as {}.", given.name, word.shown(), example);
    if (!seen.insert(folded(word.text)).second)
      refuse(word.place, "{} lists {} twice. Remove one.", given.name, word.shown());
  }
  return words;
}

std::vector<std::size_t> read_over(const Value& over, const std::vector<Parameter>& parameters) {
  std::vector<std::size_t> chosen;
  for (const Value& word : words_of(over, R"(["gamma", "nu"])")) {
    const auto axis = std::ranges::find_if(parameters, [&word](const Parameter& each) {
      return each.is_axis() && folded(each.name) == folded(word.text);
    });
    if (axis == parameters.end()) {
      std::vector<std::string> axes;
      for (const Parameter& each : parameters) {
        if (each.is_axis()) axes.push_back(each.name);
      }
      refuse(word.place, "over has {}, which is not swept. Give it a list or a range{}.",
             word.shown(), axes.empty() ? "" : ", or choose " + listed(axes));
    }
    chosen.push_back(axis - parameters.begin());
  }
  std::ranges::sort(chosen);
  return chosen;
}

std::vector<OutputColumn> read_of(const Value* of, std::vector<OutputColumn> outputs) {
  std::erase_if(outputs, [](const Output& each) { return each.type == Output::Type::flag; });
  if (of == nullptr) return {outputs.front()};
  std::vector<std::string> names(outputs.size());
  std::ranges::transform(outputs, names.begin(), &Output::name);
  std::vector<OutputColumn> chosen;
  for (const Value& word : words_of(*of, R"(["k"])"))
    chosen.push_back(outputs[word.as_choice(names)]);
  return chosen;
}

/// One word of `statistics`.
struct Asked {
  Statistic statistic;
  std::string word;
  /// What comes before an output's meaning.
  std::string meaning;
  unsigned percent = 0;
};

std::vector<Asked> read_statistics(const Value* given) {
  std::vector<Asked> named{{Statistic::least, "min", "least"},
                           {Statistic::greatest, "max", "greatest"},
                           {Statistic::mean, "mean", "mean"},
                           {Statistic::deviation, "std", "standard deviation of the"}};
  if (given == nullptr) return named;
  named.push_back({Statistic::fraction, "fractions", ""});
  for (unsigned percent = 1; percent < 100; ++percent) {
    named.push_back({Statistic::percentile, fmt::format("q{:02}", percent),
                     fmt::format("{}% fractile of the", percent), percent});
  }
  std::vector<Asked> asked;
  for (const Value& word : words_of(*given, R"(["min", "q05"])")) {
    const auto found = std::ranges::find(named, folded(word.text), &Asked::word);
    if (found == named.end()) {
      refuse(word.place,
             "{} is not a statistic. Choose min, max, mean, std, fractions, or a percentile from "
             "q01 to q99.",
             word.shown());
    }
    asked.push_back(*found);
  }
  return asked;
}

/// Where the least of an output is.
void add_places(Reduction& reduction, std::size_t of, const std::vector<Parameter>& parameters) {
  const auto add = [&](Output output, Statistic statistic, std::size_t which) {
    const std::string& name = reduction.of[of].name;
    reduction.outputs.push_back(
        {suffixed(std::move(output), "_at_" + name + "_min", ", where " + name + " is least"),
         statistic, of, which});
  };
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (std::ranges::count(reduction.over, i) == 0 && !parameters[i].is_scattered) continue;
    Output output = parameter_output(parameters[i]);
    if (!output.words.empty()) output.words.insert(output.words.begin(), "none");
    add(output, Statistic::parameter_at_least, i);
  }
  if (reduction.failure_mode) add(*reduction.failure_mode, Statistic::failure_mode_at_least, 0);
}

void add_statistics(Reduction& reduction, const std::vector<Asked>& asked,
                    const std::vector<Parameter>& parameters) {
  std::set<std::uint64_t> ranks;
  for (const Asked& each : asked) {
    if (each.percent > 0) ranks.insert(percentile_rank(each.percent, reduction.variants));
    if (each.statistic == Statistic::mean || each.statistic == Statistic::deviation)
      reduction.wants_moments = true;
  }
  reduction.ranks.assign(ranks.begin(), ranks.end());
  for (std::size_t of = 0; of < reduction.of.size(); ++of) {
    const Output& whole = reduction.of[of];
    for (const auto& [statistic, word, meaning, percent] : asked) {
      if (statistic == Statistic::fraction) continue;
      const auto rank =
          std::ranges::find(reduction.ranks, percentile_rank(percent, reduction.variants));
      reduction.outputs.push_back({{whole.name + "_" + word,
                                    meaning + " " + whole.meaning,
                                    Output::Type::real,
                                    {},
                                    whole.unit},
                                   statistic,
                                   of,
                                   static_cast<std::size_t>(rank - reduction.ranks.begin())});
    }
    if (std::ranges::count(asked, Statistic::least, &Asked::statistic) > 0)
      add_places(reduction, of, parameters);
  }
}

void add_fractions(Reduction& reduction, const Value& statistics) {
  if (!reduction.failure_mode) {
    refuse(statistics.place,
           "fractions needs a governing mode, and this config has none. Remove it.");
  }
  const std::vector<std::string>& words = reduction.failure_mode->words;
  precondition(words.size() <= ModeCounts<int>::most_failure_modes + 1,
               "there is a count for every failure mode");
  for (std::size_t i = 1; i < words.size(); ++i) {
    reduction.outputs.push_back(
        {{"fraction_" + words[i], "share in which " + words[i] + " governs"},
         Statistic::fraction,
         0,
         i});
  }
}

void read_draws(Reduction& reduction, const Value& table, const std::vector<Parameter>& parameters,
                Doubts& doubts) {
  const Value* scatter = table.find("scatter");
  const Value* draws = table.find("draws");
  const Value* seed = table.find("seed");
  if (scatter == nullptr) {
    if (const Value* unused = draws != nullptr ? draws : seed)
      refuse(unused->place, "{} has no use without scatter. Remove it, or add scatter.",
             unused->name);
    return;
  }
  reduction.draws = draws != nullptr ? draws->as_whole(1, Reduction::most_sorted) : 4096;
  reduction.scatter =
      read_scatter(*scatter, parameters, reduction.draws,
                   seed != nullptr ? seed->as_whole(0, 999'999'999'999'999) : 0, doubts);
}

}  // namespace

std::vector<std::string> Reduction::scattered_in(const Value& table) {
  table.allow_keys({"over", "of", "statistics", "scatter", "draws", "seed"});
  const Value* scatter = table.find("scatter");
  return scatter != nullptr ? scattered_keys(*scatter) : std::vector<std::string>();
}

bool Reduction::needs_failure_mode(const Value& table) {
  return std::ranges::any_of(read_statistics(table.find("statistics")), [](const Asked& each) {
    return each.statistic == Statistic::least || each.statistic == Statistic::fraction;
  });
}

Reduction::Reduction(const Value& table, const std::vector<Parameter>& parameters,
                     const ColumnPlan& plan, const std::vector<OutputColumn>& model_outputs,
                     Doubts& doubts)
    : of(read_of(table.find("of"), model_outputs)), failure_mode(plan.failure_mode()) {
  if (const Value* given = table.find("over")) over = read_over(*given, parameters);
  read_draws(*this, table, parameters, doubts);
  if (over.empty() && scatter.empty())
    refuse(table.place, "[reduce] has nothing to reduce. Give it over, scatter or both.");
  variants = Grid(parameters, over, draws).group_points();

  const Value* statistics = table.find("statistics");
  const std::vector<Asked> asked = read_statistics(statistics);
  add_statistics(*this, asked, parameters);
  if (std::ranges::count(asked, Statistic::fraction, &Asked::statistic) > 0)
    add_fractions(*this, *statistics);
  outputs.push_back({model_outputs.back(), Statistic::status});
  if (!ranks.empty() && variants * of.size() > most_sorted) {
    refuse(statistics->place,
           "the percentiles of one point would need {} values in memory, and the limit is {}. "
           "Reduce fewer values, draws or outputs, or leave the percentiles out.",
           with_commas(variants * of.size()), with_commas(most_sorted));
  }
}

const Scatter* Reduction::scatter_of(std::size_t parameter) const {
  const auto found = std::ranges::find(scatter, parameter, &Scatter::parameter);
  return found != scatter.end() ? &*found : nullptr;
}

}  // namespace bucklemap::detail
