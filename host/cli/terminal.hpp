#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <bucklemap/compute.hpp>

namespace bucklemap::detail {

/// From now on SIGINT and SIGTERM only ask the work to stop.
void catch_stop_signals();
bool stop_requested();

/// A line on standard error.
void say(std::string_view message);

/// Writes a warning on standard error, if there is one.
void warn(const std::optional<std::string>& warning);

/// Draws itself on standard error if that is a terminal, and wipes itself when it goes.
class ProgressBar {
 public:
  explicit ProgressBar(bool quiet);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// As `Compute::on_progress`: false once a signal has asked to stop.
  bool operator()(const Progress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  bool visible_;
  /// Rates count from the last moment before any work of this run was done.
  Clock::time_point start_ = Clock::now();
  std::optional<std::uint64_t> done_at_start_;
};

/// "4.2 million"
std::string rounded_count(double count);

/// A line for each word that occurs, with its count and its share of `total`.
std::string share_table(const std::vector<std::string>& words,
                        std::span<const std::uint64_t> counts, std::uint64_t total);

}  // namespace bucklemap::detail
