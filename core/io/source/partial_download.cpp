#include "railrisk/io/source/partial_download.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "railrisk/base/text.h"
#include "railrisk/io/source/gdal_file.h"

namespace railrisk {

namespace {

std::optional<std::uint64_t> count_in(std::string_view text) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(count) : std::nullopt;
}

std::string share_sent(std::uint64_t sent, std::uint64_t matched) {
  return sent < matched ? fmt::format("it holds {} of the {} features that matched", sent, matched) : "";
}

constexpr const char* next_page_named = "it links to a next page";

std::string_view xml_attribute(std::string_view tag, std::string_view name) {
  for (std::size_t at = tag.find(name); at != std::string_view::npos; at = tag.find(name, at + 1)) {
    const std::string_view rest = tag.substr(at + name.size());
    if (at == 0 || tag[at - 1] > ' ' || !(rest.starts_with("=\"") || rest.starts_with("='"))) continue;
    return rest.substr(2, rest.find(rest[1], 2) - 2);
  }
  return {};
}

}  // namespace

void JsonAnswer::add(std::string_view bytes) {
  for (const char c : bytes) {
    const bool is_structure =
        c <= ' ' || c == '"' || c == '{' || c == '}' || c == '[' || c == ']' || c == ':' || c == ',';
    if (in_text_ || !is_structure) {
      add_to_text(c);
    } else if (c == '"') {
      in_text_ = true;
    } else if (c == '{' || c == '[') {
      open(c);
    } else if (c == ':') {
      if (depth_ < keys_.size()) keys_[depth_] = token_;
      token_.clear();
    } else if (c == ',' || c == '}' || c == ']') {
      end_value();
      if (c != ',' && depth_ > 0) --depth_;
    }
  }
}

void JsonAnswer::add_to_text(char c) {
  constexpr std::size_t longest_of_interest = 32;
  if (c == '"' && !escaped_) {
    in_text_ = false;
  } else if (depth_ < keys_.size() && token_.size() < longest_of_interest) {
    token_ += c;
  }
  escaped_ = in_text_ && c == '\\' && !escaped_;
}

void JsonAnswer::open(char bracket) {
  if (bracket == '{' && depth_ == 2 && keys_[1] == "features") ++features_;
  if (++depth_ < keys_.size()) keys_[depth_].clear();
  token_.clear();
}

void JsonAnswer::end_value() {
  if (token_.empty()) return;
  const std::string& key = keys_[depth_];
  if (depth_ == 1 || (depth_ == 2 && (keys_[1] == "properties" || keys_[1] == "metadata"))) {
    if (key == "exceededTransferLimit" && equal_ignoring_case(token_, "true")) limit_exceeded_ = true;
    if ((key == "numberMatched" || key == "totalFeatures") && count_in(token_)) matched_ = count_in(token_);
  }
  if (depth_ == 3 && keys_[1] == "links" && key == "rel" && token_ == "next") has_next_ = true;
  token_.clear();
}

std::string JsonAnswer::shortfall() const {
  if (limit_exceeded_) return "the server stopped at its limit (exceededTransferLimit)";
  // Some servers link to a next page even from the last, so a count is believed first.
  if (matched_) return share_sent(features_, *matched_);
  return has_next_ ? next_page_named : "";
}

std::string gml_shortfall(std::string_view head, std::string_view tail) {
  if (tail.find("truncatedResponse>") != std::string_view::npos)
    return "the server stopped on an error (truncatedResponse)";
  const std::size_t start = head.find("FeatureCollection");
  if (start == std::string_view::npos) return {};
  const std::string_view tag = head.substr(start, head.find('>', start) - start);
  const auto matched = count_in(xml_attribute(tag, "numberMatched"));
  const auto sent = count_in(xml_attribute(tag, "numberReturned"));
  // A server that streams its answer may write 0 before it has counted.
  if (matched && sent && *sent > 0) return share_sent(*sent, *matched);
  return xml_attribute(tag, "next").empty() ? "" : next_page_named;
}

void check_download(const std::string& path, const std::string& driver, const ReadContext& context) {
  std::string shortfall;
  if (driver == "GeoJSON" || driver == "ESRIJSON" || driver == "JSONFG") {
    JsonAnswer answer;
    for_each_block(path, context.feedback, [&](std::string_view block) { answer.add(block); });
    shortfall = answer.shortfall();
  } else if (driver == "GML") {
    constexpr std::size_t tail_bytes = 1024;
    std::string head;
    std::string tail;
    for_each_block(path, context.feedback, [&](std::string_view block) {
      if (head.empty()) head = block;
      tail.erase(0, tail.size() - std::min(tail.size(), tail_bytes));
      tail += block.substr(block.size() - std::min(block.size(), tail_bytes));
    });
    shortfall = gml_shortfall(head, tail);
  }
  if (shortfall.empty()) return;
  context.fail(fmt::format(
      "the download is incomplete: {}. Download the whole data set, or ask for smaller parts.", shortfall));
}

}  // namespace railrisk
