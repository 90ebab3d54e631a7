#include "host/table/files/spool.hpp"

#include <unistd.h>

#include <cereal/archives/binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fstream>

#include "host/text/messages.hpp"

namespace bucklemap::detail {

struct Spool::File {
  const char* chosen = std::getenv("TMPDIR");
  std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::fstream stream;
  cereal::BinaryOutputArchive out{stream};
  cereal::BinaryInputArchive in{stream};
  std::size_t records = 0;

  [[noreturn]] void fail() const {
    throw std::runtime_error(
        fmt::format("{}: a temporary file could not be written ({}). Free some space there, or set "
                    "TMPDIR to another folder.",
                    folder, std::generic_category().message(errno)));
  }
};

Spool::Spool() : file_(std::make_unique<File>()) {
  std::string name = std::filesystem::path(file_->folder) / "bucklemap-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) file_->fail();
  file_->stream.open(name, std::ios::in | std::ios::out | std::ios::binary);
  unlink(name.c_str());
  close(descriptor);
}

Spool::~Spool() = default;

void Spool::add(const Record& record) try {
  file_->out(record.cells, record.line, record.forms);
  ++file_->records;
} catch (const cereal::Exception&) {
  file_->fail();
}

void Spool::rewind() {
  if (!file_->stream.flush() || !file_->stream.seekg(0)) file_->fail();
}

bool Spool::next(Record& record) {
  if (file_->records == 0) return false;
  --file_->records;
  file_->in(record.cells, record.line, record.forms);
  return true;
}

}  // namespace bucklemap::detail
