// OpenStreetMap's PBF: blocks of protocol buffers. Field numbers are those of fileformat.proto and
// osmformat.proto.
#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "railrisk/io/source/encoding.h"
#include "railrisk/io/source/osm_elements.h"

namespace railrisk {

namespace {

/// The bytes of one message, or of a packed list of numbers.
class Protobuf {
 public:
  struct Field {
    std::uint64_t number = 0;
    std::uint64_t value = 0;
    std::string_view bytes;
  };

  Protobuf(std::string_view bytes, const ByteReader& in) : bytes_(bytes), in_(&in) {}

  bool done() const { return bytes_.empty(); }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64 && !done(); shift += 7) {
      const auto byte = static_cast<unsigned char>(bytes_.front());
      bytes_.remove_prefix(1);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    in_->damaged("a number is missing");
  }

  /// In a list of differences, the next total. It is unsigned so that a damaged one wraps round.
  std::uint64_t next_total() { return total_ += unzigzag(varint()); }
  static std::uint64_t unzigzag(std::uint64_t value) { return (value >> 1) ^ (0 - (value & 1)); }

  Field field() {
    const std::uint64_t key = varint();
    const std::uint64_t type = key & 7;
    if (type == 0) return {key >> 3, varint(), {}};
    if (type != 1 && type != 2 && type != 5) in_->damaged("a field is of no known type");
    const std::uint64_t size = type == 2 ? varint() : type == 1 ? 8 : 4;
    if (size > bytes_.size()) in_->damaged("a field is longer than its block");
    const std::string_view content = bytes_.substr(0, size);
    bytes_.remove_prefix(size);
    return {key >> 3, 0, content};
  }

 private:
  std::string_view bytes_;
  const ByteReader* in_;
  std::uint64_t total_ = 0;
};

class OsmPbf {
 public:
  OsmPbf(ByteReader& in, OsmKind kind, const VisitOsm& visit) : in_(in), kind_(kind), visit_(visit) {}

  void parse() {
    while (in_.peek() != ByteReader::end) {
      std::uint64_t size = 0;
      for (int i = 0; i < 4; ++i) size = size << 8 | static_cast<unsigned char>(in_.take());
      const Fields header = fields_of(take_block(size));
      const std::string type(header[1].bytes);
      const std::string_view blob = take_block(header[3].value);
      if (type == "OSMHeader") check_features(unpacked(blob));
      if (type == "OSMData") read_block(unpacked(blob));
    }
  }

 private:
  using Field = Protobuf::Field;
  using Fields = std::array<Field, 21>;  ///< By number.

  Fields fields_of(std::string_view bytes) const {
    Fields fields{};
    for (Protobuf message(bytes, in_); !message.done();) {
      const Field field = message.field();
      if (field.number < fields.size()) fields[field.number] = field;
    }
    return fields;
  }

  template <class Visit>
  void for_each(std::string_view bytes, std::uint64_t number, const Visit& visit) const {
    for (Protobuf message(bytes, in_); !message.done();) {
      if (const Field field = message.field(); field.number == number) visit(field.bytes);
    }
  }

  void check_block_size(std::uint64_t size) const {
    constexpr std::uint64_t largest = 32 << 20;
    if (size > largest) in_.damaged("a block is larger than the format allows");
  }

  std::string_view take_block(std::uint64_t size) {
    check_block_size(size);
    in_.take(size, packed_);
    return packed_;
  }

  std::string_view unpacked(std::string_view bytes) {
    const Fields blob = fields_of(bytes);
    if (blob[1].number != 0) return blob[1].bytes;
    if (blob[3].number == 0)
      in_.context().fail(
          "its blocks are not packed with zlib. Convert it with: osmium cat IN -o OUT.osm.pbf");
    check_block_size(blob[2].value);
    unpacked_.resize(blob[2].value + 1);
    std::size_t size = 0;
    if (CPLZLibInflate(blob[3].bytes.data(), blob[3].bytes.size(), unpacked_.data(), unpacked_.size(),
                       &size) == nullptr ||
        size != blob[2].value)
      in_.damaged("a block cannot be unpacked");
    return {unpacked_.data(), size};
  }

  void check_features(std::string_view header) const {
    for_each(header, 4, [this](std::string_view feature) {
      if (feature == "OsmSchema-V0.6" || feature == "DenseNodes" || feature == "LocationsOnWays") return;
      in_.context().fail(fmt::format("it needs '{}', which RailRisk does not read. Use an ordinary extract.",
                                     guess_utf8(feature.substr(0, 60))));
    });
  }

  void read_block(std::string_view bytes) {
    const Fields block = fields_of(bytes);
    strings_.clear();
    for_each(block[1].bytes, 1, [this](std::string_view text) { strings_.push_back(text); });
    granularity_ = block[17].number != 0 ? block[17].value : 100;
    lat_offset_ = block[19].value;
    lon_offset_ = block[20].value;
    for_each(bytes, 2, [this](std::string_view group) {
      if (kind_ == OsmKind::Way) return for_each(group, 3, [this](std::string_view way) { read_way(way); });
      for_each(group, 1, [this](std::string_view node) { read_node(node); });
      for_each(group, 2, [this](std::string_view nodes) { read_dense_nodes(nodes); });
    });
  }

  Point position(std::uint64_t lon, std::uint64_t lat) const {
    const auto degrees = [](std::uint64_t nano) {
      return static_cast<double>(static_cast<std::int64_t>(nano)) / 1e9;
    };
    return {degrees(lon_offset_ + granularity_ * lon), degrees(lat_offset_ + granularity_ * lat)};
  }

  void begin(std::uint64_t id) {
    element_.reset(kind_);
    element_.id = static_cast<std::int64_t>(id);
  }

  void add_tag(std::uint64_t key, std::uint64_t value) {
    if (std::max(key, value) >= strings_.size()) in_.damaged("a tag is not in its block");
    element_.tags.emplace_back(strings_[key], strings_[value]);
  }

  void add_tags(const Fields& fields) {
    Protobuf values(fields[3].bytes, in_);
    for (Protobuf keys(fields[2].bytes, in_); !keys.done();) add_tag(keys.varint(), values.varint());
  }

  void read_node(std::string_view bytes) {
    const Fields node = fields_of(bytes);
    begin(Protobuf::unzigzag(node[1].value));
    add_tags(node);
    element_.position = position(Protobuf::unzigzag(node[9].value), Protobuf::unzigzag(node[8].value));
    visit_(element_);
  }

  void read_dense_nodes(std::string_view bytes) {
    const Fields dense = fields_of(bytes);
    Protobuf lats(dense[8].bytes, in_);
    Protobuf lons(dense[9].bytes, in_);
    Protobuf tags(dense[10].bytes, in_);
    for (Protobuf ids(dense[1].bytes, in_); !ids.done();) {
      begin(ids.next_total());
      element_.position = position(lons.next_total(), lats.next_total());
      // A 0 ends the tags of a node.
      while (const std::uint64_t key = tags.done() ? 0 : tags.varint()) add_tag(key, tags.varint());
      visit_(element_);
    }
  }

  void read_way(std::string_view bytes) {
    const Fields way = fields_of(bytes);
    begin(way[1].value);
    add_tags(way);
    Protobuf lats(way[9].bytes, in_);
    Protobuf lons(way[10].bytes, in_);
    for (Protobuf refs(way[8].bytes, in_); !refs.done();) {
      OsmWayNode& node = element_.nodes.emplace_back();
      node.id = static_cast<std::int64_t>(refs.next_total());
      if (lats.done()) continue;
      // osmium writes a position that it does not know as one that is off the globe.
      if (const Point at = position(lons.next_total(), lats.next_total()); std::abs(at.y) <= 90)
        node.position = at;
    }
    visit_(element_);
  }

  ByteReader& in_;
  OsmKind kind_;
  const VisitOsm& visit_;
  std::string packed_;
  std::string unpacked_;
  OsmElement element_;
  // Of the block:
  std::vector<std::string_view> strings_;
  std::uint64_t granularity_ = 0;
  std::uint64_t lat_offset_ = 0;
  std::uint64_t lon_offset_ = 0;
};

}  // namespace

void parse_osm_pbf(ByteReader& in, OsmKind kind, const VisitOsm& visit) { OsmPbf(in, kind, visit).parse(); }

}  // namespace railrisk
