#include <charconv>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/cli/text_output.hpp"
#include "host/cluster/cluster.hpp"
#include "host/file/result_reader.hpp"
#include "host/file/result_writer.hpp"
#include "host/run/backends/backends.hpp"
#include "host/run/sweep/model_error.hpp"
#include "host/run/sweep/sweep.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::optional<Shard> read_shard(std::string_view text) {
  if (text.empty()) return {};
  const auto whole = [](std::string_view digits, std::uint64_t& value) {
    const auto read = std::from_chars(digits.begin(), digits.end(), value);
    return read.ec == std::errc{} && read.ptr == digits.end();
  };
  Shard shard;
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || !whole(text.substr(0, slash), shard.index) ||
      !whole(text.substr(slash + 1), shard.count)) {
    refuse("--shard", "cannot read {}. Write it like 0/4.", in_quotes(text));
  }
  return shard;
}

int report_dry_run(const Arguments& arguments) {
  const SweepPlan plan(arguments.read_config("sweep"), read_shard(arguments.shard));
  const std::unique_ptr<Backend> backend = choose_backend(arguments.compute, workload_of(plan));
  std::vector<std::string> axes;
  axes.reserve(plan.layout.dimensions.size());
  for (const Dimension& axis : plan.layout.dimensions)
    axes.push_back(fmt::format("{} {}", axis.name, with_commas(axis.size)));
  fmt::print("Points  {} ({})\n", with_commas(plan.layout.points()), fmt::join(axes, " x "));
  if (plan.study.reduction) {
    fmt::print("Solved  {} ({} for each point)\n", with_commas(plan.solved_points()),
               with_commas(plan.variants()));
  }
  fmt::print("Size    {}{}\n", byte_size(static_cast<double>(plan.layout.bytes())),
             plan.packing() == Packing::compressed ? " before compression" : "");
  fmt::print("Time    about {} on {}, if the disk keeps up\n",
             duration(estimate_seconds(plan, *backend)), backend->name());

  std::error_code error;
  const auto folder =
      std::filesystem::absolute(arguments.output.empty() ? "result" : arguments.output)
          .parent_path();
  const std::uintmax_t available = std::filesystem::space(folder, error).available;
  if (error) refuse(folder.string(), "there is no such folder. Choose one that exists.");
  fmt::print("Disk    {} free{}\n", byte_size(static_cast<double>(available)),
             disk_needed(plan.layout, plan.packing()) > available ? ": NOT ENOUGH" : "");
  return exit_done;
}

/// A design has limit states in place of modes, and only its file has counted those.
std::string mode_shares(const SweepSummary& summary, const ResultReader& result) {
  const Layout& layout = result.layout();
  if (layout.whole("reduced_points") > 0) return "";
  if (summary.modes.front() < summary.points)
    return share_table({mode_names.begin(), mode_names.end()}, summary.modes, summary.points);
  const auto states = std::ranges::find_if(layout.datasets, is_failure_mode, &Dataset::name);
  if (states == layout.datasets.end()) return "";
  return share_table(states->words, result.count_flags(states - layout.datasets.begin()),
                     summary.points);
}

void report_summary(const SweepSummary& summary, const ResultReader& result) {
  const std::string resumed =
      summary.resumed > 0 ? fmt::format(", after {} done earlier", with_commas(summary.resumed))
                          : "";
  const std::uint64_t solved = summary.points - summary.resumed;
  const auto variants = static_cast<std::uint64_t>(result.layout().whole("reduced_points"));
  const std::string reduced =
      variants > 0 ? fmt::format(", each reduced from {},", with_commas(variants)) : "";
  fmt::print(
      stderr, "Wrote {}: {} points{} in {} ({} {}/s, {}){}.\n{}{}", result.path().string(),
      with_commas(solved), reduced, duration(summary.seconds),
      rounded_count(static_cast<double>(solved * std::max<std::uint64_t>(variants, 1)) /
                    summary.seconds),
      variants > 0 ? "solved" : "points", summary.backend, resumed, mode_shares(summary, result),
      share_table({status_names.begin(), status_names.end()}, summary.statuses, summary.points));
}

}  // namespace

int run_sweep(const Arguments& arguments) {
  if (arguments.dry_run) return report_dry_run(arguments);
  if (arguments.output.empty()) refuse("sweep", "--output is required. Add -o result.h5.");
  check_format(arguments.output, {".h5", ".hdf5", ".nc"});
  catch_stop_signals();
  std::optional<SweepSummary> summary;
  std::atomic<bool> noticed = false;
  {
    ProgressBar bar(arguments.quiet);
    SweepOptions options{arguments.compute, arguments.force, read_shard(arguments.shard),
                         arguments.tile_points, arguments.skip_finished};
    options.compute.on_progress = std::ref(bar);
    options.compute.on_notice = [&noticed](const std::string& notice) {
      noticed = true;
      say(notice);
    };
    const auto config = [&arguments] { return arguments.read_config("sweep"); };
    summary = started_as_rank() && !options.shard && !arguments.no_mpi
                  ? sweep_across_ranks(arguments.config, config, arguments.output, options)
                  : sweep(config(), arguments.output, options);
  }
  if (!summary) return exit_done;
  const ResultReader result(arguments.output);
  const Study study = Study::of_sweep(result.config());
  if (!arguments.quiet && arguments.skip_finished && summary->resumed == summary->points) {
    say(arguments.output + " was finished already.");
  } else if (!arguments.quiet) {
    report_summary(*summary, result);
    if (arguments.compute.backend == "auto" && !noticed && summary->backend.starts_with("cpu") &&
        has_gpu_device_file()) {
      say("The GPU is not used: it would take longer to start than this job does.");
    }
    warn(model_error_warning(study));
  }
  tell_of_units(study.units.system);
  return exit_done;
}

}  // namespace bucklemap::detail
