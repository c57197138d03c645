// The JSON of Overpass and of OpenStreetMap's API: an object with a list of "elements".
#include <fmt/format.h>

#include <charconv>

#include "railrisk/io/source/osm_elements.h"

namespace railrisk {

namespace {

/// Reads JSON as it comes, so that a large download need not fit in memory.
class JsonValues {
 public:
  explicit JsonValues(ByteReader& in) : in_(in) {}

  /// `read` gets each key, and must take its value. Null counts as an empty object.
  template <class Read>
  void object(const Read& read) {
    sequence('{', '}', [&] {
      const std::string key = scalar();
      expect(':');
      read(key);
    });
  }

  template <class Read>
  void list(const Read& read) {
    sequence('[', ']', read);
  }

  /// A string, number or other word, as text. Null is empty.
  std::string scalar() {
    std::string text;
    if (accept('"')) {
      while (!in_.take_if('"')) take_character(text);
      return text;
    }
    for (int c = in_.peek(); c > ' ' && std::string_view(",:{}[]\"").find(static_cast<char>(c)) == npos;
         c = in_.peek())
      in_.take_into(text);
    if (text.empty()) in_.damaged("a value is missing");
    return text == "null" ? "" : text;
  }

  void skip(int depth = 0) {
    constexpr int deepest = 50;
    if (depth > deepest) in_.damaged("values are nested too deeply");
    in_.skip_spaces();
    if (in_.peek() == '{') return object([&](const std::string& /*key*/) { skip(depth + 1); });
    if (in_.peek() == '[') return list([&] { skip(depth + 1); });
    scalar();
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;

  bool accept(char c) {
    in_.skip_spaces();
    return in_.take_if(c);
  }

  void expect(char c) {
    if (!accept(c)) in_.damaged(fmt::format("a '{}' is missing", c));
  }

  template <class Read>
  void sequence(char open, char close, const Read& read) {
    in_.skip_spaces();
    if (in_.peek() == 'n' && scalar().empty()) return;
    expect(open);
    if (accept(close)) return;
    do {
      read();
    } while (accept(','));
    expect(close);
  }

  std::uint32_t four_digits() {
    std::string digits;
    in_.take(4, digits);
    std::uint32_t code = 0;
    if (std::from_chars(digits.data(), digits.data() + 4, code, 16).ptr != digits.data() + 4)
      in_.damaged("a \\u stands for no character");
    return code;
  }

  void take_character(std::string& text) {
    if (!in_.take_if('\\')) return in_.take_into(text);
    if (!in_.take_if('u')) {
      const char c = in_.take();
      const std::size_t control = std::string_view("bfnrt").find(c);
      text += control == npos ? c : "\b\f\n\r\t"[control];
      return;
    }
    std::uint32_t code = four_digits();
    // A character beyond 16 bits is written as two.
    if (code >= 0xD800 && code < 0xDC00 && in_.take_if('\\') && in_.take_if('u'))
      code = 0x10000 + ((code & 0x3FF) << 10) + (four_digits() & 0x3FF);
    append_code_point(text, code);
  }

  ByteReader& in_;
};

class OsmJson {
 public:
  OsmJson(ByteReader& in, const VisitOsm& visit) : in_(in), json_(in), visit_(visit) {}

  void parse() {
    while (in_.peek() != '{') in_.take();  // A byte-order mark.
    do {
      json_.object([this](const std::string& key) {
        if (key == "elements") return json_.list([this] { read_element(); });
        if (key == "remark") return check_overpass_remark(json_.scalar(), in_.context());
        json_.skip();
      });
      in_.skip_spaces();
    } while (in_.peek() != ByteReader::end);
  }

 private:
  struct Degrees {
    std::string lon;
    std::string lat;
  };

  void read_degrees_or_skip(const std::string& key, Degrees& degrees) {
    if (key != "lon" && key != "lat") return json_.skip();
    (key == "lon" ? degrees.lon : degrees.lat) = json_.scalar();
  }

  OsmWayNode& way_node(std::size_t index) {
    if (index == element_.nodes.size()) element_.nodes.emplace_back();
    return element_.nodes[index];
  }

  void read_geometry() {
    std::size_t index = 0;
    json_.list([&] {
      Degrees degrees;
      json_.object([&](const std::string& key) { read_degrees_or_skip(key, degrees); });
      way_node(index++).position = osm_position_of(degrees.lon, degrees.lat, in_);
    });
  }

  void read_element() {
    element_.reset(OsmKind::Node);
    std::string type;
    Degrees degrees;
    std::vector<std::pair<std::string, std::string>> tags;
    json_.object([&](const std::string& key) {
      if (key == "type") {
        type = json_.scalar();
      } else if (key == "id") {
        element_.id = osm_id_of(json_.scalar(), in_);
      } else if (key == "visible") {
        element_.deleted = json_.scalar() == "false";
      } else if (key == "error") {
        check_overpass_remark("error: " + json_.scalar(), in_.context());
      } else if (key == "tags") {
        json_.object([&](const std::string& name) { tags.emplace_back(name, json_.scalar()); });
      } else if (key == "nodes") {
        std::size_t index = 0;
        json_.list([&] { way_node(index++).id = osm_id_of(json_.scalar(), in_); });
      } else if (in_.skip_spaces(); key == "geometry" && in_.peek() == '[') {
        read_geometry();
      } else {
        read_degrees_or_skip(key, degrees);
      }
    });
    if (type != "node" && type != "way") return;
    if (type == "way") element_.kind = OsmKind::Way;
    element_.position = osm_position_of(degrees.lon, degrees.lat, in_);
    element_.tags.assign(tags.begin(), tags.end());
    visit_(element_);
  }

  ByteReader& in_;
  JsonValues json_;
  const VisitOsm& visit_;
  OsmElement element_;
};

}  // namespace

void parse_osm_json(ByteReader& in, const VisitOsm& visit) { OsmJson(in, visit).parse(); }

}  // namespace railrisk
