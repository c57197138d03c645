find_package(QGIS 3.22 REQUIRED)

set(root "${PROJECT_BINARY_DIR}/include/plugin")
file(MAKE_DIRECTORY "${root}/railrisk")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/railrisk/plugin" SYMBOLIC)

# Qt's and QGIS's headers take far longer to compile than our lines, so each folder is compiled as one.
file(GLOB_RECURSE sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(folder "${source}" DIRECTORY)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "in_${folder}")
  if(folder MATCHES "^(panel|widgets)$")
    list(APPEND qt_sources "${source}")
  else()
    list(APPEND qgis_sources "${source}")
  endif()
endforeach()

# The panel's pages and widgets need only Qt, and cannot include QGIS.
add_library(railrisk_panel OBJECT ${qt_sources})
add_library(railrisk_plugin MODULE ${qgis_sources})
set_target_properties(railrisk_panel railrisk_plugin PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(railrisk_plugin PRIVATE railrisk_panel QGIS::Gui)
# A task may still be running our code after the plugin is unloaded, so the library stays in memory.
target_link_options(railrisk_plugin PRIVATE LINKER:-z,nodelete LINKER:--no-undefined)

target_precompile_headers(railrisk_plugin PRIVATE <qgisinterface.h> <qgsapplication.h> <qgslayertree.h>
                          <qgsmapcanvas.h> <qgsprocessingalgorithm.h> <qgsproject.h> <qgsvectorlayer.h>)
if(CCACHE)
  # What ccache needs to cache code that uses a precompiled header.
  set_property(TARGET railrisk_plugin PROPERTY CXX_COMPILER_LAUNCHER
               env CCACHE_SLOPPINESS=pch_defines,time_macros ${CMAKE_CXX_COMPILER_LAUNCHER})
  target_compile_options(railrisk_plugin PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endif()

# Never built: it gives each source its own entry in compile_commands.json, for editors and linters.
add_library(railrisk_plugin_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(railrisk_plugin_sources PRIVATE QGIS::Gui)

foreach(target railrisk_panel railrisk_plugin railrisk_plugin_sources)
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
