#include "host/table/files/row_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <system_error>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr char row_end = 'r';

std::string scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

[[noreturn]] void fail_in_scratch() {
  throw std::runtime_error(
      fmt::format("{}: a temporary file could not be written ({}). Free some space there, or set "
                  "TMPDIR to another folder.",
                  scratch_folder(), std::generic_category().message(errno)));
}

}  // namespace

ScratchFile::ScratchFile() {
  std::string name = scratch_folder() + "/bucklemap-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) fail_in_scratch();
  unlink(name.c_str());
  file_.reset(fdopen(descriptor, "w+b"));
  if (!file_) fail_in_scratch();
}

void ScratchFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), get()) != bytes.size()) fail_in_scratch();
}

void ScratchFile::rewind() {
  // The library may skip a seek that it takes for needless, but another process may have written.
  if (std::fflush(get()) != 0 || std::fseek(get(), 0, SEEK_SET) != 0 ||
      lseek(fileno(get()), 0, SEEK_SET) != 0) {
    fail_in_scratch();
  }
}

void RowFile::add(const Record& record) {
  for (std::size_t i = 0; i < record.cells.size(); ++i) add_cell(record.cells[i], record.form(i));
  end_row(record.line);
}

bool RowFile::next(Record& record) {
  record.cells.clear();
  record.forms.clear();
  for (int letter = 0; (letter = getc_unlocked(get())) != EOF;) {
    std::string text;
    for (int c = 0; (c = getc_unlocked(get())) > 0;) text += static_cast<char>(c);
    if (letter == row_end) {
      record.line = std::stoull(text);
      return true;
    }
    record.cells.push_back(std::move(text));
    record.forms.push_back(static_cast<CellForm>(letter));
  }
  if (std::ferror(get()) != 0) fail_in_scratch();
  return false;
}

void RowFile::add_cell(std::string_view text, CellForm form) {
  row_.append(1, static_cast<char>(form)).append(text).append(1, '\0');
}

void RowFile::add_number(double value) {
  if (!std::isfinite(value)) return add_word(std::isnan(value) ? "" : fmt::format("{}", value));
  add_cell(fmt::format("{}", value), CellForm::number);
}

void RowFile::add_word(std::string_view word) {
  add_cell(word, word == "true" || word == "false" ? CellForm::truth : CellForm::text);
}

void RowFile::end_row(std::size_t line) {
  write(row_.append(1, row_end).append(std::to_string(line)).append(1, '\0'));
  row_.clear();
}

}  // namespace bucklemap::detail
