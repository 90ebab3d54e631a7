#include "tests/ptxrun/report.hpp"

#include <cstdlib>
#include <ctime>
#include <fstream>
#include <utility>

namespace ptxrun {
namespace {

void write_functions(std::ostream& out, const Counts& counts) {
  struct Function {
    double length = 0, instructions = 0, doubles = 0;
  };
  const Module& module = *counts.module;
  std::vector<Function> functions(module.function_names.size());
  for (std::size_t i = 0; i < module.blocks.size(); ++i) {
    const auto& [function, instructions, doubles] = module.blocks[i];
    functions[function].length += instructions;
    functions[function].instructions += counts.block_visits[i] * instructions;
    functions[function].doubles += counts.block_visits[i] * doubles;
  }
  const char* comma = "";
  for (std::size_t i = 0; i < functions.size(); ++i) {
    const auto [length, instructions, doubles] = functions[i];
    if (instructions == 0) continue;
    out << std::exchange(comma, ", ") << '"' << module.function_names[i] << R"(": {"length": )"
        << length << R"(, "instructions": )" << instructions << R"(, "doubles": )" << doubles
        << R"(, "local": )" << counts.local_accesses[i] << '}';
  }
}

}  // namespace

double cpu_seconds(bool of_thread) {
  timespec now{};
  clock_gettime(of_thread ? CLOCK_THREAD_CPUTIME_ID : CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Report::~Report() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets the environment
  const char* path = std::getenv("PTXRUN_REPORT");
  if (path == nullptr) return;
  std::ofstream out(path);
  out.precision(15);
  out << R"({"process_seconds": )" << cpu_seconds(false);
  for (const auto& [name, value] : totals) out << ", \"" << name << "\": " << value;
  out << R"(, "kernels": {)";
  const char* comma = "";
  for (const auto& [name, counts] : kernels) {
    out << std::exchange(comma, ", ") << '"' << name << R"(": {"launches": )" << counts.launches
        << R"(, "threads": )" << counts.threads << R"(, "largest_launch": )"
        << counts.largest_launch << R"(, "issued": )" << counts.issued << R"(, "issued_doubles": )"
        << counts.issued_doubles << R"(, "global": )" << counts.global_accesses
        << R"(, "devices": )" << counts.devices << R"(, "meetings": )" << counts.meetings
        << R"(, "functions": {)";
    write_functions(out, counts);
    out << "}}";
  }
  out << "}}\n";
}

}  // namespace ptxrun
