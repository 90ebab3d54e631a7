#include "host/text/decoder.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// Empty for text of one byte to a unit.
std::string wide_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Unmarked UTF-16 gives itself away by a zero in every second byte.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
  if (zeros[1] > start.size() / 4 && zeros[0] < zeros[1] / 4) return "UTF-16LE";
  if (zeros[0] > start.size() / 4 && zeros[1] < zeros[0] / 4) return "UTF-16BE";
  return {};
}

/// Moves as much as can be converted from `source` to `target`. Returns why it stopped, or 0.
int convert(iconv_t converter, std::string& source, std::string& target) {
  const std::size_t kept = target.size();
  target.resize(kept + 4 * source.size());
  char* in = source.data();
  char* out = target.data() + kept;
  std::size_t in_left = source.size();
  std::size_t out_left = target.size() - kept;
  const bool stopped =
      iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  const int error = stopped ? errno : 0;
  target.resize(target.size() - out_left);
  source.erase(0, source.size() - in_left);
  return error;
}

}  // namespace

LineReader::LineReader(std::istream& stream, std::string origin, const std::string& encoding)
    : stream_(stream), origin_(std::move(origin)) {
  read_raw();
  if (raw_.starts_with("PK\x03\x04") || raw_.starts_with("\xD0\xCF\x11\xE0")) {
    refuse(origin_, "this is a workbook or an archive, not text. Save it as CSV or plain text.");
  }
  const std::string chosen = encoding.empty() ? wide_encoding(raw_) : encoding;
  if (!chosen.empty()) converter_ = open_converter(chosen);
}

LineReader::Converter LineReader::open_converter(const std::string& encoding) const {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse(origin_, "the encoding {} is unknown. Give a name such as windows-1250.",
           in_quotes(encoding));
  }
  return Converter(converter);
}

std::string LineReader::place() const { return fmt::format("{}:{}", origin_, line_number_ + 1); }

void LineReader::read_raw() {
  constexpr std::size_t chunk = std::size_t{1} << 16U;
  const std::size_t kept = raw_.size();
  raw_.resize(kept + chunk);
  stream_.read(raw_.data() + kept, chunk);
  raw_.resize(kept + static_cast<std::size_t>(stream_.gcount()));
  if (stream_.bad()) throw std::runtime_error(origin_ + ": reading failed. Check the disk.");
}

bool LineReader::decode_more() {
  text_.erase(0, std::exchange(position_, 0));
  if (raw_.size() < 8) read_raw();
  if (raw_.empty()) return false;
  if (!converter_) {
    text_ += std::exchange(raw_, {});
    return true;
  }
  const std::size_t before = raw_.size();
  convert(converter_.get(), raw_, text_);
  if (raw_.size() == before) {
    refuse(place(), "the text breaks its encoding here. Save the file again as UTF-8.");
  }
  return true;
}

bool LineReader::next(std::string& line) {
  const auto find_end = [this] {
    const auto end = std::find_if(text_.begin() + static_cast<std::ptrdiff_t>(position_),
                                  text_.end(), [](char c) { return c == '\n' || c == '\r'; });
    return static_cast<std::size_t>(end - text_.begin());
  };
  std::size_t end = find_end();
  // Two characters past the line tell CR from CRLF and CRCRLF.
  for (bool more = true; more && end + 2 >= text_.size() && end - position_ <= max_line_bytes;) {
    more = decode_more();
    end = find_end();
  }
  if (position_ == text_.size()) return false;
  if (end - position_ > max_line_bytes) {
    refuse(place(), "the line is over {}. Check that this is the right file.",
           byte_size(max_line_bytes));
  }
  line.assign(text_, position_, end - position_);
  const std::string_view rest = std::string_view(text_).substr(end);
  ending_ = rest.substr(0, rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : 1);
  position_ = end + ending_.size();

  if (line.find('\0') != std::string::npos) {
    refuse(place(), "this is binary data, not text. Check that this is the right file.");
  }
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  if (line == "\x1A") line.clear();  // the end-of-file mark of DOS
  if (!converter_ && std::ranges::any_of(line, [](char c) { return (c & 0x80) != 0; })) {
    if (!utf8_checker_) utf8_checker_ = open_converter("UTF-8");
    std::string unchecked = line;
    std::string decoded;
    if (convert(utf8_checker_.get(), unchecked, decoded) != 0) {
      decoded.clear();
      const Converter windows = open_converter("WINDOWS-1252");
      while (convert(windows.get(), line, decoded) != 0) {
        decoded += "\xEF\xBF\xBD";
        line.erase(0, 1);
      }
      line = decoded;
      if (guessed_line_ == 0) guessed_line_ = line_number_ + 1;
    }
  }
  ++line_number_;
  return true;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::array spaces{
      " "sv, "\t"sv, "\xC2\xA0"sv, "\xE2\x80\xAF"sv, "\xE2\x80\x8B"sv, "\xE3\x80\x80"sv};
  const auto plain = [](char c) { return c > ' ' && c < 0x7F; };
  for (std::size_t before = 0; before != text.size();) {
    if (text.empty() || (plain(text.front()) && plain(text.back()))) break;
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

}  // namespace bucklemap::detail
