#include "railrisk/io/source/encoding.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

using namespace std::string_view_literals;

/// The length of the well-formed UTF-8 sequence that begins the text, or 0 (Unicode Standard, Table 3-7).
std::size_t sequence_length(std::string_view text) {
  const auto byte = [text](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length) return 0;
  const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < low || byte(1) > high) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

bool is_mostly_utf8(std::string_view bytes) {
  std::size_t sequences = 0;
  std::size_t strays = 0;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    if (length == 0) ++strays;
    if (length > 1) ++sequences;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return sequences >= strays;
}

/// The bytes from 0x80 up as UTF-8. The five that CP1252 lacks are Latin-1's, as in Windows.
const std::array<std::string, 128>& cp1252_letters() {
  static const auto letters = [] {
    std::array<std::string, 128> table;
    const auto windows = Recoder::chosen("CP1252");
    for (std::size_t i = 0; i < table.size(); ++i) {
      const std::string byte(1, static_cast<char>(0x80 + i));
      if (!windows->convert(byte, table[i])) table[i] = "\xC2" + byte;
    }
    return table;
  }();
  return letters;
}

/// Removes the byte-order mark and returns the encoding that it stands for; empty if there is none.
std::string_view take_byte_order_mark(std::string& bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> marks{
      {{"\xEF\xBB\xBF"sv, "UTF-8"},
       {"\xFF\xFE\0\0"sv, "UTF-32LE"},
       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
       {"\xFF\xFE"sv, "UTF-16LE"},
       {"\xFE\xFF"sv, "UTF-16BE"}}};
  for (const auto& [mark, encoding] : marks) {
    if (!bytes.starts_with(mark)) continue;
    bytes.erase(0, mark.size());
    return encoding;
  }
  return {};
}

/// Digits, delimiters and line ends give UTF-16 of any script many zero bytes, nearly all on one side.
std::string_view unmarked_utf16(std::string_view bytes) {
  bytes = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) * 20 < bytes.size()) return {};
  if (zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : "";
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    // Windows programs that add a return to "\r\n" leave two.
    if (is_return && text.compare(i, 3, "\r\r\n") == 0) ++i;
    if (is_return && text[i + 1] == '\n') ++i;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

std::ptrdiff_t last_line(std::string_view text) { return std::ranges::count(text, '\n') + 1; }

}  // namespace

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = sequence_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string guess_utf8(std::string_view bytes) {
  const bool keep_sequences = is_mostly_utf8(bytes);
  const auto& letters = cp1252_letters();
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    std::size_t length = sequence_length(bytes);
    if (length == 1 || (length > 1 && keep_sequences)) {
      text += bytes.substr(0, length);
    } else {
      text += letters[static_cast<unsigned char>(bytes[0]) - 0x80];
      length = 1;
    }
    bytes.remove_prefix(length);
  }
  return text;
}

std::unique_ptr<Recoder> Recoder::from(std::string_view encoding) {
  std::string name(trim(encoding));
  // To iconv, no name means the locale's encoding, and a slash begins an order to drop bad bytes.
  if (name.empty() || name.find('/') != std::string::npos) return nullptr;
  if (name.find_first_not_of("0123456789") == std::string::npos)
    name = name == "65001" ? "UTF-8" : "CP" + name;
  if (equal_ignoring_case(name, "latin-1")) name = "LATIN1";
  iconv_t handle = iconv_open("UTF-8", name.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return nullptr;
  return std::unique_ptr<Recoder>(new Recoder(handle));
}

std::unique_ptr<Recoder> Recoder::chosen(std::string_view encoding) {
  auto recoder = from(encoding);
  if (!recoder) {
    throw UsageError(fmt::format(
        "The encoding '{}' is not known. Usual names are UTF-8, UTF-16LE, CP1250, CP1251 and CP1252.",
        encoding));
  }
  return recoder;
}

Recoder::~Recoder() { iconv_close(handle_); }

bool Recoder::convert(std::string_view bytes, std::string& out) {
  out.clear();
  if (bytes.empty()) return true;
  iconv(handle_, nullptr, nullptr, nullptr, nullptr);
  char* from = const_cast<char*>(bytes.data());  // iconv does not write to it.
  std::size_t left = bytes.size();
  std::array<char, 16384> buffer;
  const auto step = [&](char** source) {
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const bool failed =
        iconv(handle_, source, &left, &to, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    out.append(buffer.data(), to);
    return !failed;
  };
  while (left > 0) {
    if (!step(&from)) return false;
  }
  // Some code pages hold a letter back in case an accent follows.
  return step(nullptr) && is_utf8(out);
}

DecodedText decode_text(std::string bytes, std::string_view encoding, std::string_view label) {
  const std::string_view marked = take_byte_order_mark(bytes);
  if (!marked.empty()) encoding = marked;
  if (encoding.empty()) encoding = unmarked_utf16(bytes);

  DecodedText result;
  if (encoding.empty() || marked == "UTF-8") {
    result.guessed = !is_utf8(bytes);
    result.text = result.guessed ? guess_utf8(bytes) : std::move(bytes);
  } else if (!Recoder::chosen(encoding)->convert(bytes, result.text)) {
    throw Error(fmt::format("{}: line {} is not {} text. The file is damaged, or has another encoding.",
                            label, last_line(result.text), encoding));
  }
  unify_line_ends(result.text);
  if (result.text.ends_with('\x1A')) result.text.pop_back();  // The end-of-file mark of DOS.
  if (const std::size_t zero = result.text.find('\0'); zero != std::string::npos) {
    throw Error(fmt::format("{}: line {} holds a zero byte. The file is damaged, or is not text.", label,
                            last_line(std::string_view(result.text).substr(0, zero))));
  }
  return result;
}

}  // namespace railrisk
