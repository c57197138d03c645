// OpenStreetMap's XML, as its API, Overpass, JOSM and osmium write it.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "railrisk/base/text.h"
#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/osm_elements.h"

namespace railrisk {

namespace {

/// The character that "amp" or "#228" stands for.
std::optional<std::uint32_t> xml_entity(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char>, 5> named{
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [word, character] : named) {
    if (name == word) return character;
  }
  if (!name.starts_with('#')) return std::nullopt;
  const bool hex = name.starts_with("#x");
  std::uint32_t code = 0;
  const char* last = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data() + (hex ? 2 : 1), last, code, hex ? 16 : 10);
  return error == std::errc() && stop == last ? std::optional(code) : std::nullopt;
}

/// Gives the tags of an XML document one by one.
class XmlTags {
 public:
  explicit XmlTags(ByteReader& in) : in_(in) {}

  /// Moves to the next start or end tag, and keeps the text before it.
  void next() {
    if (!next_if_any()) in_.damaged("it ends too early");
  }

  bool next_if_any() {
    text.clear();
    do {
      while (in_.peek() != '<' && in_.peek() != ByteReader::end) take_character(text);
      if (!in_.take_if('<')) return false;
    } while (skip_other_markup());
    is_end = in_.take_if('/');
    take_name(name);
    count_ = 0;
    for (in_.skip_spaces(); in_.peek() != '/' && in_.peek() != '>'; in_.skip_spaces()) take_attribute();
    is_empty = in_.take_if('/');
    if (in_.take() != '>') in_.damaged("a tag is not closed");
    return true;
  }

  /// Empty if the tag has none of this name.
  std::string_view attribute(std::string_view key) const {
    for (std::size_t i = 0; i < count_; ++i) {
      if (attributes_[i].first == key) return attributes_[i].second;
    }
    return {};
  }

  std::string text;
  std::string name;
  bool is_end = false;
  bool is_empty = false;

 private:
  void take_name(std::string& out) {
    out.clear();
    for (int c = in_.peek(); c > ' ' && c != '=' && c != '/' && c != '>' && c != '<'; c = in_.peek())
      in_.take_into(out);
    if (out.empty()) in_.damaged("a name is missing");
  }

  void take_character(std::string& out) {
    if (!in_.take_if('&')) return in_.take_into(out);
    std::string entity;
    while (entity.size() < 12 && !in_.take_if(';')) in_.take_into(entity);
    const std::optional<std::uint32_t> code = xml_entity(entity);
    if (!code) in_.damaged("an & stands for no character");
    append_code_point(out, *code);
  }

  void take_attribute() {
    constexpr std::size_t most_attributes = 1000;
    if (count_ == most_attributes) in_.damaged("a tag has too many attributes");
    if (count_ == attributes_.size()) attributes_.emplace_back();
    auto& [key, value] = attributes_[count_++];
    take_name(key);
    in_.skip_spaces();
    const bool has_value = in_.take() == '=';
    in_.skip_spaces();
    const char quote = in_.take();
    if (!has_value || (quote != '"' && quote != '\'')) in_.damaged("an attribute has no value in quotes");
    value.clear();
    while (!in_.take_if(quote)) take_character(value);
  }

  /// Passes a comment, declaration or CDATA section, if one begins here.
  bool skip_other_markup() {
    if (in_.peek() != '?' && in_.peek() != '!') return false;
    const bool instruction = in_.take() == '?';
    const std::string_view close = instruction         ? "?>"
                                   : in_.peek() == '-' ? "-->"
                                   : in_.peek() == '[' ? "]]>"
                                                       : ">";
    std::string passed;
    while (!passed.ends_with(close)) in_.take_into(passed);
    if (close == "]]>") text = passed;
    return true;
  }

  ByteReader& in_;
  std::vector<std::pair<std::string, std::string>> attributes_;  ///< Their memory is used again.
  std::size_t count_ = 0;
};

class OsmXml {
 public:
  OsmXml(ByteReader& in, const VisitOsm& visit) : in_(in), xml_(in), visit_(visit) {}

  /// Downloads that were joined end to end have a root each.
  void parse() {
    while (xml_.next_if_any()) {
      if (xml_.name != "osm" || xml_.is_end) {
        in_.context().fail(fmt::format("it holds <{}>, where OpenStreetMap data has <osm>.",
                                       guess_utf8(std::string_view(xml_.name).substr(0, 40))));
      }
      for_each_child([this] { read_child_of_root(); });
    }
  }

 private:
  /// `read` must go on to the end of each child.
  template <class Read>
  void for_each_child(const Read& read) {
    if (xml_.is_empty) return;
    const std::string parent = xml_.name;
    for (xml_.next(); !xml_.is_end; xml_.next()) read();
    if (xml_.name != parent) in_.damaged("an element is not closed");
  }

  void skip_element() {
    for (std::size_t depth = xml_.is_empty ? 0 : 1; depth > 0;) {
      xml_.next();
      if (!xml_.is_empty) depth = xml_.is_end ? depth - 1 : depth + 1;
    }
  }

  void read_child_of_root() {
    if (xml_.name == "node") return read_element(OsmKind::Node);
    if (xml_.name == "way") return read_element(OsmKind::Way);
    const bool is_error = xml_.name == "error";
    const bool is_remark = is_error || xml_.name == "remark";
    skip_element();
    if (is_error) {
      in_.context().fail(fmt::format("the download is incomplete. The server says: \"{}\" Download it again.",
                                     guess_utf8(trim(xml_.text).substr(0, 300))));
    }
    if (is_remark) check_overpass_remark(xml_.text, in_.context());
  }

  std::optional<Point> position() const {
    return osm_position_of(xml_.attribute("lon"), xml_.attribute("lat"), in_);
  }

  void read_element(OsmKind kind) {
    element_.reset(kind);
    element_.id = osm_id_of(xml_.attribute("id"), in_);
    element_.deleted = xml_.attribute("action") == "delete" || xml_.attribute("visible") == "false";
    element_.position = position();
    tags_.clear();
    for_each_child([this] {
      if (xml_.name == "tag") {
        tags_.emplace_back(xml_.attribute("k"), xml_.attribute("v"));
      } else if (xml_.name == "nd") {
        const std::string_view ref = xml_.attribute("ref");
        element_.nodes.push_back({ref.empty() ? 0 : osm_id_of(ref, in_), position()});
      }
      skip_element();
    });
    element_.tags.assign(tags_.begin(), tags_.end());
    visit_(element_);
  }

  ByteReader& in_;
  XmlTags xml_;
  const VisitOsm& visit_;
  OsmElement element_;
  std::vector<std::pair<std::string, std::string>> tags_;
};

}  // namespace

void parse_osm_xml(ByteReader& in, const VisitOsm& visit) { OsmXml(in, visit).parse(); }

}  // namespace railrisk
