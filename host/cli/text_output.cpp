#include "host/cli/text_output.hpp"

#include <algorithm>
#include <cstdio>

#include "host/cli/python_side.hpp"
#include "host/table/files/csv_writer.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

std::string checked_for_a_table(const std::string& path) {
  check_format(path, {".csv", ".xlsx"});
  return path;
}

}  // namespace

std::string suffix_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

bool is_workbook(const std::string& path) {
  return suffix_of(path) == ".xlsx" || suffix_of(path) == ".xlsm";
}

bool is_picture(const std::string& path) {
  return suffix_of(path) == ".pdf" || suffix_of(path) == ".png" || suffix_of(path) == ".svg";
}

void check_format(const std::string& path, const std::vector<std::string>& written) {
  const std::vector<std::string> well_known = words_between(
      ".csv .tsv .json .xml .html .htm .xlsx .xlsm .xlsb .xls .ods .numbers .doc .docx .odt .rtf "
      ".pdf .png .svg .jpg .jpeg .gif .tif .tiff .eps .parquet .feather .arrow .h5 .hdf5 .nc .mat "
      ".npy .npz .pkl .zip .gz .db .sqlite .dxf",
      " ");
  const std::string suffix = suffix_of(path);
  if (std::ranges::count(well_known, suffix) == 0 || std::ranges::count(written, suffix) > 0)
    return;
  refuse(path, "this command cannot write {} here. End the name in {}.", suffix, listed(written));
}

TextOutput::TextOutput(const std::string& path, bool replace) {
  if (!path.empty() && path != "-" && path != "/dev/stdout") staged_.emplace(path, replace);
}

void TextOutput::write(std::string_view text) {
  if (staged_) {
    staged_->file().write_at(size_, std::as_bytes(std::span(text)));
  } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    flush_standard_output();
  }
  size_ += text.size();
}

void TextOutput::finish() {
  if (staged_) staged_->finish();
}

TableOutput::TableOutput(const Arguments& arguments)
    : out_(checked_for_a_table(arguments.output), arguments.force) {
  if (is_workbook(arguments.output)) {
    cells_ = arguments.python->write_workbook(out_.path(), arguments.output);
  } else {
    cells_ = std::make_unique<CsvWriter>([this](std::string_view text) { out_.write(text); });
  }
}

void TableOutput::finish() {
  cells_->close();
  out_.finish();
}

void flush_standard_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::runtime_error("standard output could not be written. Check the disk or the pipe.");
  }
}

}  // namespace bucklemap::detail
