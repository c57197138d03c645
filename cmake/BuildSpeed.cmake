# railrisk_unite(TARGET)
#
# Compiles each folder of TARGET as one unit: most of a build's time goes into parsing the same headers and
# instantiating the same templates again. So names in unnamed namespaces must differ within a folder.
function(railrisk_unite target)
  if(NOT RAILRISK_UNITY)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(path IN LISTS sources)
    get_filename_component(folder "${path}" DIRECTORY)
    file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${path}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # In full, these would compare one file with another.
  target_compile_options(${target} PRIVATE -Wno-shadow
                         "$<$<CXX_COMPILER_ID:GNU>:-Wshadow=local;-Wno-subobject-linkage>")
endfunction()

# railrisk_precompile(TARGET HEADER...) or railrisk_precompile(TARGET REUSE_FROM OTHER)
function(railrisk_precompile target)
  if(NOT RAILRISK_UNITY)
    return()
  endif()
  if(ARGV1 STREQUAL "REUSE_FROM")
    target_precompile_headers(${target} ${ARGN})
  else()
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
  # What ccache needs to cache code that uses a precompiled header.
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fpch-preprocess>")
endfunction()

# railrisk_optimise_lightly(TARGET [FOLDER...])
#
# For code that spends its time in Qt, QGIS or the models: optimising it fully would only slow the build.
# Folders are relative to the current one; without any, it applies to the whole target.
function(railrisk_optimise_lightly target)
  # At this level GCC takes the value of every empty std::optional for uninitialised.
  set(light $<$<CONFIG:Release>:-Og> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  if(NOT ARGN)
    target_compile_options(${target} PRIVATE ${light})
  elseif(RAILRISK_UNITY)
    foreach(folder IN LISTS ARGN)
      file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_property(SOURCE "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx"
                   APPEND PROPERTY COMPILE_OPTIONS ${light})
    endforeach()
  endif()
endfunction()

# The library headers that nearly every source includes, precompiled once for all modules.
set(railrisk_common_headers
    <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set>
    <span> <sstream> <string> <unordered_map> <variant> <vector> <fmt/format.h>)
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.cpp" CONTENT "")
add_library(railrisk_headers OBJECT "${PROJECT_BINARY_DIR}/empty.cpp")
target_link_libraries(railrisk_headers PRIVATE fmt::fmt)
railrisk_precompile(railrisk_headers ${railrisk_common_headers})
