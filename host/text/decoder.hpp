#pragma once

#include <iconv.h>

#include <istream>
#include <memory>
#include <string>

namespace bucklemap::detail {

/// The one place where users' text is read: lines of UTF-8, from a stream saved in any encoding and
/// with any line ending.
class LineReader {
 public:
  static constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

  /// Without an `encoding`, the start of the stream tells UTF-8 from UTF-16 and UTF-32, and a line
  /// that is not valid UTF-8 is read as Windows-1252.
  LineReader(std::istream& stream, std::string origin, const std::string& encoding = {});

  /// The next line, without its ending. False at the end.
  bool next(std::string& line);

  /// Returns the ending of the last line, as it was saved.
  const std::string& ending() const { return ending_; }
  std::size_t line_number() const { return line_number_; }
  const std::string& origin() const { return origin_; }

  /// The first line that had to be taken as Windows-1252, or 0.
  std::size_t guessed_line() const { return guessed_line_; }

 private:
  struct CloseConverter {
    void operator()(iconv_t converter) const { iconv_close(converter); }
  };
  using Converter = std::unique_ptr<void, CloseConverter>;

  Converter open_converter(const std::string& encoding) const;
  void read_raw();
  bool decode_more();
  std::string place() const;

  std::istream& stream_;
  std::string origin_;
  Converter converter_;
  Converter utf8_checker_;
  std::string raw_;
  std::string text_;
  std::size_t position_ = 0;
  std::string ending_;
  std::size_t line_number_ = 0;
  std::size_t guessed_line_ = 0;
};

/// Without the spaces at its ends, no-break and zero-width ones included.
std::string_view trimmed(std::string_view text);

}  // namespace bucklemap::detail
