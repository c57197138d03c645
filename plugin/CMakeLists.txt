find_package(QGIS 3.22 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
set(root "${PROJECT_BINARY_DIR}/include/plugin")
file(MAKE_DIRECTORY "${root}/railrisk")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/railrisk/plugin" SYMBOLIC)

add_library(railrisk_plugin MODULE ${sources})
# QGIS's headers take far longer to compile than our lines, so the sources are compiled as one.
set_target_properties(railrisk_plugin PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# A task may still be running our code after the plugin is unloaded, so the library stays in memory.
target_link_options(railrisk_plugin PRIVATE LINKER:-z,nodelete LINKER:--no-undefined)

# Never built: it gives each source its own entry in compile_commands.json, for editors and linters.
add_library(railrisk_plugin_sources OBJECT EXCLUDE_FROM_ALL ${sources})

foreach(target railrisk_plugin railrisk_plugin_sources)
  target_include_directories(${target} PRIVATE "${root}")
  target_link_libraries(${target} PRIVATE railrisk_report_host QGIS::Core)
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
