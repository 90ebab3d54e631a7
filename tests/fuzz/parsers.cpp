// libFuzzer's target: any bytes, as a config, a CSV file, a flag or an amount, give a result or an
// InputError.

#include <sstream>

#include "host/config/toml/config_file.hpp"
#include "host/study/study.hpp"
#include "host/table/files/csv_writer.hpp"
#include "host/table/rows/point_table.hpp"

namespace bucklemap::detail {
namespace {

void as_config(const std::string& bytes) {
  std::istringstream stream(bytes);
  Study::of_sweep(read_config(stream, "fuzz"));
}

void as_table(const std::string& bytes) {
  std::istringstream stream(bytes);
  TableOptions options{"fuzz"};
  options.compute = {"cpu", "scalar", 1};
  CsvWriter out([](std::string_view) {});
  options.out = &out;
  options.report = [](const std::string&) {};
  solve_table(stream, {}, options);
}

void as_flag(const std::string& bytes) { parse_value("eta", bytes, "fuzz"); }

void as_amount(const std::string& bytes) {
  // A unit's own name must read back as that unit.
  if (const std::optional<Unit> unit = Unit::read(bytes)) {
    const std::optional<Unit> again = Unit::read(unit->name);
    if (again && (again->kind != unit->kind || !again->is_same_size(*unit))) std::abort();
  }
  read_amount(bytes, DecimalMark::comma);
  Amount::read("length", unit_kind::length, bytes, "fuzz");
}

}  // namespace
}  // namespace bucklemap::detail

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace bucklemap::detail;
  for (const auto parse : {as_config, as_table, as_flag, as_amount}) {
    try {
      parse({data, size});
    } catch (const bucklemap::InputError&) {
      continue;
    }
  }
  return 0;
}
