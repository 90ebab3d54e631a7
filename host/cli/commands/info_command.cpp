#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/file/result_reader.hpp"
#include "host/model/plan/column_plan.hpp"
#include "host/run/sweep/versions.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

void print_axis(const Dimension& axis) {
  std::string values;
  if (!axis.names.empty()) {
    values = axis.size > 6 ? axis.names.front() + " to " + axis.names.back()
                           : fmt::format("{}", fmt::join(axis.names, ", "));
  } else if (axis.size > 6 && !axis.values.empty()) {
    values = fmt::format("{} to {}{}", axis.values.front(), axis.values.back(),
                         axis.logarithmic ? ", log-spaced" : "");
  } else {
    values = fmt::format("{}", fmt::join(axis.values, ", "));
  }
  fmt::print("  {:<20}{:>7}  {}\n", axis.name, with_commas(axis.size), values);
}

void print_state(const ResultReader& reader) {
  const Layout& layout = reader.layout();
  if (layout.whole("complete") == 1) {
    fmt::print("{}: complete, {} points\n", reader.path().string(), with_commas(layout.points()));
    return;
  }
  const std::uint64_t done = reader.points_done();
  fmt::print(
      "{}: UNFINISHED, {} of {} points done ({:.1f}%)\n", reader.path().string(), with_commas(done),
      with_commas(layout.points()),
      std::floor(1000 * static_cast<double>(done) / static_cast<double>(layout.points())) / 10);
}

void print_reduction(const Layout& layout) {
  if (layout.whole("reduced_points") == 0) return;
  fmt::print("Reduced from {} points each\n", with_commas(layout.whole("reduced_points")));
  if (const std::string over = layout.text("reduced_over"); !over.empty())
    fmt::print("  {:<20}{}\n", "over", over);
  if (const std::string scattered = layout.text("scattered"); !scattered.empty())
    fmt::print("  {:<20}{}, in {} draws\n", "scatter", scattered,
               with_commas(layout.whole("draws")));
}

int verify(const ResultReader& reader) {
  const Layout& layout = reader.layout();
  std::uint64_t damaged = 0;
  std::uint64_t first = 0;
  reader.scan([&](const PackedTile& packed, std::span<const ResultReader::Block> states) {
    for (std::size_t i = 0; i < states.size(); ++i) {
      const bool lost = states[i] == ResultReader::Block::pending && layout.whole("complete") == 1;
      if (states[i] != ResultReader::Block::damaged && !lost) continue;
      const Tile block = layout.block(packed.first_block() + i);
      if (damaged == 0) first = block.first;
      damaged += block.count;
    }
  });
  if (damaged == 0) {
    fmt::print("Verified: the data matches its checksums.\n");
    return exit_done;
  }
  throw std::runtime_error(fmt::format(
      "{}: DAMAGED: blocks of {} points in all fail their checksums, the first at point {}. {}",
      reader.path().string(), with_commas(damaged), with_commas(first),
      layout.whole("complete") == 1 ? "Restore a copy, or sweep again with --force."
                                    : "Resuming the sweep will redo them."));
}

}  // namespace

int run_info(const Arguments& arguments) {
  const ResultReader reader(arguments.input);
  const Layout& layout = reader.layout();
  print_state(reader);
  fmt::print("Format {}, written by Bucklemap {} on {}, {} method, {}\n",
             layout.whole("format_version"), layout.text("version"), layout.text("backend"),
             layout.text("method"),
             byte_size(static_cast<double>(std::filesystem::file_size(reader.path()))));
  if (layout.attributes.contains("shard_count")) {
    fmt::print("Shard {} of {}; merge makes a result of them all\n", layout.whole("shard_index"),
               layout.whole("shard_count"));
  }
  if (!layout.dimensions.empty()) fmt::print("Axes\n");
  for (const Dimension& axis : layout.dimensions) print_axis(axis);
  print_reduction(layout);
  fmt::print("Fixed\n");
  for (const auto& [name, value] : layout.attributes) {
    if (const auto* number = std::get_if<double>(&value)) fmt::print("  {:<20}{}\n", name, *number);
    if (layout.text(name) == "governing" || name == "designation")
      fmt::print("  {:<20}{}\n", name, layout.text(name));
  }
  fmt::print("Outputs\n  {}\n", layout.text("outputs"));

  warn(changes_since(layout));
  if (arguments.verify) return verify(reader);

  // Counting reads two bytes a point, which is too slow for a glance at a very large file.
  constexpr std::uint64_t max_counted = 200'000'000;
  if (layout.points() > max_counted) return exit_done;
  std::string shares;
  for (std::size_t i = 0; i < layout.datasets.size(); ++i) {
    const Dataset& dataset = layout.datasets[i];
    if (!is_failure_mode(dataset.name) && dataset.name != "status") continue;
    shares += share_table(dataset.words, reader.count_flags(i), layout.points());
  }
  if (!shares.empty()) fmt::print("Shares\n{}", shares);
  return exit_done;
}

}  // namespace bucklemap::detail
