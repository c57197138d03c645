"""A small network with each mix of known and unknown hazards."""

import json

# Each line is 2 km long and 1 km from the next. Only "crossed" has a crossing.
TRACK_COUNTS = {"bare": None, "single": 1, "double": 2, "crossed": None}


def write_inputs(folder):
    def layer(name, features):
        path = folder / f"{name}.geojson"
        path.write_text(json.dumps({
            "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32614"}},
            "features": [{"type": "Feature", "properties": values,
                          "geometry": {"type": kind, "coordinates": points}}
                         for values, kind, points in features]}))
        return path

    def across(i):
        return [[500000, 4e6 + 1000 * i], [502000, 4e6 + 1000 * i]]

    ring = [[499000, 3999000], [503000, 3999000], [503000, 4004000], [499000, 4004000], [499000, 3999000]]
    return {
        "TRACKS": layer("tracks", [({"id": name, "track_count": count, "line_name": f"{name.title()} Line"},
                                    "LineString", across(i))
                                   for i, (name, count) in enumerate(TRACK_COUNTS.items())]),
        "CROSSINGS": layer("crossings", [({"id": "X1", "road_name": "Mill Road", "device": "gates"},
                                          "Point", [501000, 4003000])]),
        "REGIONS": layer("regions", [({"name": "Shire"}, "Polygon", [ring])]),
    }
