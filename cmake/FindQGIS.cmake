# Finds QGIS and the Qt that it was built with. Set QGIS_ROOT for a QGIS outside the system's folders.
#
#   QGIS::Core, QGIS::Gui            the libraries, with their Qt modules
#   QGIS_VERSION, QGIS_VERSION_INT   3.22.16 and 32216
#   QGIS_QT_MAJOR                    5 or 6; set it to compile against the other Qt
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)
find_library(QGIS_GUI_LIBRARY qgis_gui)

if(QGIS_INCLUDE_DIR)
  file(STRINGS "${QGIS_INCLUDE_DIR}/qgsconfig.h" line REGEX "^#define _QGIS_VERSION_INT ")
  string(REGEX MATCH "[0-9]+" QGIS_VERSION_INT "${line}")
  math(EXPR major "${QGIS_VERSION_INT} / 10000")
  math(EXPR minor "${QGIS_VERSION_INT} / 100 % 100")
  math(EXPR patch "${QGIS_VERSION_INT} % 100")
  set(QGIS_VERSION "${major}.${minor}.${patch}")
  # An upgrade of QGIS must reach the version that the package records.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${QGIS_INCLUDE_DIR}/qgsconfig.h")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
  REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_GUI_LIBRARY QGIS_INCLUDE_DIR
  VERSION_VAR QGIS_VERSION
  REASON_FAILURE_MESSAGE "Install libqgis-dev, or build without the plugin: -DRAILRISK_PLUGIN=OFF")
if(NOT QGIS_FOUND OR TARGET QGIS::Core)
  return()
endif()

if(NOT QGIS_QT_MAJOR)
  file(STRINGS "${QGIS_CORE_LIBRARY}" needed REGEX "^libQt[56]Core\\.so" LIMIT_COUNT 1)
  if(needed MATCHES "Qt6")
    set(QGIS_QT_MAJOR 6)
  else()
    set(QGIS_QT_MAJOR 5)
  endif()
endif()
set(qt Qt${QGIS_QT_MAJOR})
find_package(${qt} REQUIRED COMPONENTS Core Gui Network PrintSupport Svg Widgets Xml)

add_library(QGIS::Core UNKNOWN IMPORTED)
set_target_properties(QGIS::Core PROPERTIES IMPORTED_LOCATION "${QGIS_CORE_LIBRARY}")
target_include_directories(QGIS::Core INTERFACE "${QGIS_INCLUDE_DIR}")
target_link_libraries(QGIS::Core INTERFACE ${qt}::Core ${qt}::Gui ${qt}::Network ${qt}::Widgets ${qt}::Xml)

# QGIS installs its headers in one folder, yet 3.22 includes some by their folder in its source tree.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/qgis")
file(CREATE_LINK "${QGIS_INCLUDE_DIR}" "${PROJECT_BINARY_DIR}/include/qgis/scalebar" SYMBOLIC)

add_library(QGIS::Gui UNKNOWN IMPORTED)
target_include_directories(QGIS::Gui INTERFACE "${PROJECT_BINARY_DIR}/include/qgis")
set_target_properties(QGIS::Gui PROPERTIES IMPORTED_LOCATION "${QGIS_GUI_LIBRARY}")
target_link_libraries(QGIS::Gui INTERFACE QGIS::Core ${qt}::PrintSupport ${qt}::Svg)
