find_package(QGIS 3.22 REQUIRED)

set(root "${PROJECT_BINARY_DIR}/include/plugin")
file(MAKE_DIRECTORY "${root}/railrisk")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/railrisk/plugin" SYMBOLIC)

file(GLOB_RECURSE qgis_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB qt_sources CONFIGURE_DEPENDS panel/*.cpp widgets/*.cpp)
list(REMOVE_ITEM qgis_sources ${qt_sources})

# The panel's pages and widgets need only Qt, and cannot include QGIS.
add_library(railrisk_panel OBJECT ${qt_sources})
add_library(railrisk_plugin MODULE ${qgis_sources})
target_link_libraries(railrisk_plugin PRIVATE railrisk_panel QGIS::Gui)
# A task may still be running our code after the plugin is unloaded, so the library stays in memory.
target_link_options(railrisk_plugin PRIVATE LINKER:-z,nodelete LINKER:--no-undefined)

railrisk_precompile(railrisk_plugin <qgisinterface.h> <qgsapplication.h> <qgslayertree.h> <qgsmapcanvas.h>
                    <qgsprocessingalgorithm.h> <qgsproject.h> <qgsvectorlayer.h>)

foreach(target railrisk_panel railrisk_plugin)
  railrisk_unite(${target})
  railrisk_optimise_lightly(${target})
  target_include_directories(${target} PRIVATE "${root}")
  target_link_libraries(${target} PRIVATE railrisk_report_host Qt${QGIS_QT_MAJOR}::Widgets)
endforeach()

configure_file(package/metadata.txt.in metadata.txt @ONLY)
configure_file(package/build.json.in build.json @ONLY)
set(files "${CMAKE_CURRENT_SOURCE_DIR}/package/__init__.py" "${CMAKE_CURRENT_SOURCE_DIR}/package/icon.svg"
          "${CMAKE_CURRENT_BINARY_DIR}/metadata.txt" "${CMAKE_CURRENT_BINARY_DIR}/build.json"
          "${PROJECT_SOURCE_DIR}/LICENSE")
file(GLOB_RECURSE samples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/sample_layers/*")
set(zip "${PROJECT_BINARY_DIR}/package/railrisk-${PROJECT_VERSION}-qgis${QGIS_VERSION}.zip")
add_custom_command(
  OUTPUT "${zip}"
  COMMAND "${CMAKE_COMMAND}" "-DZIP=${zip}" "-DFILES=${files}" "-DLIBRARY=$<TARGET_FILE:railrisk_plugin>"
          "-DSAMPLES=${PROJECT_SOURCE_DIR}/sample_layers" "-DSTAGE=${CMAKE_CURRENT_BINARY_DIR}/stage"
          -P "${PROJECT_SOURCE_DIR}/cmake/PackPlugin.cmake"
  DEPENDS railrisk_plugin ${files} ${samples} "${PROJECT_SOURCE_DIR}/cmake/PackPlugin.cmake"
  COMMENT "Packing the QGIS plugin"
  VERBATIM)
add_custom_target(plugin_zip ALL DEPENDS "${zip}")
set_target_properties(plugin_zip PROPERTIES ZIP_FILE "${zip}")
