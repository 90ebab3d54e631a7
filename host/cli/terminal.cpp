#include "host/cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::atomic<bool> stop_signalled = false;

extern "C" void on_stop_signal(int /*signal*/) { stop_signalled = true; }

int terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void catch_stop_signals() {
  // Without SA_RESTART, so that a wait for input ends too.
  struct sigaction action{};
  action.sa_handler = on_stop_signal;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

bool stop_requested() { return stop_signalled; }

void say(std::string_view message) { fmt::print(stderr, "{}\n", message); }

void warn(const std::optional<std::string>& warning) {
  if (warning) say("bucklemap: warning: " + *warning);
}

ProgressBar::ProgressBar(bool quiet) : visible_(!quiet && isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (visible_) std::fputs("\r\033[K", stderr);
}

bool ProgressBar::operator()(const Progress& progress) {
  if (!done_at_start_ || progress.done <= *done_at_start_) {
    start_ = Clock::now();
    done_at_start_ = progress.done;
  }
  if (visible_ && progress.total > 0) {
    const double share = static_cast<double>(progress.done) / static_cast<double>(progress.total);
    std::string status = fmt::format("{:5.1f}%", 100 * share);
    if (progress.done > *done_at_start_) {
      const double rate = static_cast<double>(progress.done - *done_at_start_) /
                          std::chrono::duration<double>(Clock::now() - start_).count();
      status += fmt::format("  {} points/s  {} left", rounded_count(rate),
                            duration(static_cast<double>(progress.total - progress.done) / rate));
    }
    const int width = std::clamp(terminal_width() - 54, 0, 40);
    const int filled = static_cast<int>(share * width);
    fmt::print(stderr, "\r[{}{}] {}\033[K", std::string(filled, '#'),
               std::string(width - filled, '.'), status);
  }
  return !stop_requested();
}

std::string rounded_count(double count) {
  if (count >= 0.9995e9) return fmt::format("{:.3g} billion", count / 1e9);
  if (count >= 0.9995e6) return fmt::format("{:.3g} million", count / 1e6);
  return with_commas(static_cast<std::uint64_t>(count));
}

std::string share_table(const std::vector<std::string>& words,
                        std::span<const std::uint64_t> counts, std::uint64_t total) {
  std::string table;
  // The first mode is "none" and the first status "ok", so the two tables add up without them.
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (counts[i] == 0) continue;
    table += fmt::format("  {:<20}{:>6.1f}%{:>16}\n", words[i],
                         100 * static_cast<double>(counts[i]) / static_cast<double>(total),
                         with_commas(counts[i]));
  }
  return table;
}

}  // namespace bucklemap::detail
