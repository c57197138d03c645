#pragma once

#include "railrisk/io/source/osm.h"

namespace railrisk {

enum class OsmNotation { Xml, Json, Pbf };

std::optional<OsmNotation> osm_notation(std::string_view first_bytes);
std::optional<OsmNotation> osm_notation_of_file(const std::string& path);

/// The file may be in an archive. The context must outlive the result.
OpenBlocks blocks_of_file(const std::string& path, const ReadContext& context);

/// One pass over the nodes, or the ways, of a file in any notation.
void visit_osm(const OpenBlocks& open, OsmKind kind, const ReadContext& context, const VisitOsm& visit);

/// Reports a track or level crossing that an editor has deleted.
void report_deleted(const OsmElement& element, const ReadContext& context);

/// Whether a value of `railway` is one for rails, as opposed to a platform or a former line.
bool is_osm_track(std::string_view railway);

}  // namespace railrisk
