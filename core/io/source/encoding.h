#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace railrisk {

bool is_utf8(std::string_view text);

/// UTF-8 from bytes of an unknown encoding: CP1252, unless they are UTF-8 but for a few stray bytes.
std::string guess_utf8(std::string_view bytes);

/// Converts from one encoding to UTF-8.
class Recoder {
 public:
  /// Takes iconv's names, and a Windows code page's bare number. Null for an unknown name.
  static std::unique_ptr<Recoder> from(std::string_view encoding);
  /// The same for a name that the user gave. Throws UsageError.
  static std::unique_ptr<Recoder> chosen(std::string_view encoding);

  ~Recoder();
  Recoder(const Recoder&) = delete;
  Recoder& operator=(const Recoder&) = delete;

  /// False at a byte that the encoding does not have; `out` then holds the text before it.
  bool convert(std::string_view bytes, std::string& out);

 private:
  explicit Recoder(void* handle) : handle_(handle) {}
  void* handle_;
};

struct DecodedText {
  std::string text;      ///< UTF-8 with "\n" line ends, and no byte-order mark or NUL.
  bool guessed = false;  ///< Nothing told the encoding, and it was not Unicode.
};

/// Decodes a whole file by its byte-order mark, else by `encoding`, else by its looks.
/// Throws Error, whose message begins with `label`.
DecodedText decode_text(std::string bytes, std::string_view encoding, std::string_view label);

}  // namespace railrisk
