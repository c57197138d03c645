#include "railrisk/io/source/osm_elements.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "railrisk/base/text.h"
#include "railrisk/io/limits.h"
#include "railrisk/io/source/encoding.h"

namespace railrisk {

namespace {

template <class Number>
Number osm_number(std::string_view text, const char* what, const ByteReader& in) {
  Number number{};
  const char* last = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), last, number);
  if (error != std::errc() || stop != last || !std::isfinite(static_cast<double>(number)))
    in.damaged(fmt::format("'{}' is not {}", guess_utf8(text.substr(0, 40)), what));
  return number;
}

}  // namespace

bool ByteReader::next_block() {
  context_.feedback.throw_if_cancelled();
  block_ = next_();
  block_end_ += block_.size();
  return !block_.empty();
}

char ByteReader::take() {
  if (!fill()) damaged("it ends too early");
  const char c = block_.front();
  block_.remove_prefix(1);
  return c;
}

void ByteReader::take(std::size_t count, std::string& out) {
  out.clear();
  while (out.size() < count) {
    if (!fill()) damaged("it ends too early");
    const std::string_view part = block_.substr(0, count - out.size());
    out += part;
    block_.remove_prefix(part.size());
  }
}

bool ByteReader::take_if(char c) {
  if (!fill() || block_.front() != c) return false;
  block_.remove_prefix(1);
  return true;
}

void ByteReader::take_into(std::string& text) {
  if (text.size() >= limits::cell_bytes) {
    context_.fail(fmt::format("it has a value of more than {} MB, which is the limit.",
                              limits::cell_bytes / 1'000'000));
  }
  text += take();
}

void ByteReader::skip_spaces() {
  for (int c = peek(); c == ' ' || c == '\n' || c == '\r' || c == '\t'; c = peek()) block_.remove_prefix(1);
}

void ByteReader::damaged(std::string_view cause) const {
  context_.fail(
      fmt::format("the file is damaged or cut short: at byte {}, {}.", block_end_ - block_.size(), cause));
}

std::string_view OsmElement::tag(std::string_view key) const {
  for (const auto& [own_key, value] : tags) {
    if (own_key == key) return value;
  }
  return {};
}

void OsmElement::reset(OsmKind new_kind) {
  kind = new_kind;
  id = 0;
  deleted = false;
  position.reset();
  nodes.clear();
  tags.clear();
}

std::int64_t osm_id_of(std::string_view text, const ByteReader& in) {
  return osm_number<std::int64_t>(text, "an id", in);
}

std::optional<Point> osm_position_of(std::string_view lon, std::string_view lat, const ByteReader& in) {
  if (lon.empty() && lat.empty()) return std::nullopt;
  return Point{osm_number<double>(lon, "a longitude", in), osm_number<double>(lat, "a latitude", in)};
}

void append_code_point(std::string& text, std::uint32_t code) {
  if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : (0xFF80U >> more) | (code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

void check_overpass_remark(std::string_view remark, const ReadContext& context) {
  if (lower(remark).find("error") == std::string::npos) return;
  context.fail(
      fmt::format("the download is incomplete. Overpass says: \"{}\" Download it again, with a smaller area "
                  "or a higher timeout or maxsize.",
                  guess_utf8(trim(remark).substr(0, 300))));
}

}  // namespace railrisk
