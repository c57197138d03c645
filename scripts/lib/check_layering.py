"""Refuses an include of a library in a folder that must not depend on it.

usage: check_layering.py FILE...   (paths from the top of the checkout)

The build cannot do this, because these libraries' headers are on every compiler's search path.
"""

import re
import sys
from pathlib import Path

INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)[>"]')
LIBRARIES = {
    "GDAL": re.compile(r"gdal|ogr|cpl_|vrtdataset"),
    "GEOS": re.compile(r"geos[_/.]"),
    "PROJ": re.compile(r"proj[_/.]|geodesic\.h"),
    "Qt": re.compile(r"Q(?!gs)[A-Zt]|q(?!gs|gis)\w+\.h"),
    "QGIS": re.compile(r"[qQ]gs|qgis"),
}
PURE_FOLDERS = ("core/base/", "core/models/")
QGIS_FOLDERS = ("plugin/", "tests/plugin/")


def forbidden_libraries(path: str) -> list[str]:
    if path.startswith(PURE_FOLDERS):
        return list(LIBRARIES)
    return [] if path.startswith(QGIS_FOLDERS) else ["QGIS"]


def faults(path: str) -> list[str]:
    found = []
    for number, line in enumerate(Path(path).read_text(errors="replace").splitlines(), start=1):
        include = INCLUDE.match(line)
        for library in forbidden_libraries(path):
            if include and LIBRARIES[library].match(include[1]):
                found.append(f"{path}:{number}: this folder must not use {library} ({include[1]})")
    return found


def main() -> int:
    found = [fault for path in sys.argv[1:] for fault in faults(path)]
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
