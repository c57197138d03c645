# railrisk_module(NAME [PUBLIC libs...] [PRIVATE libs...])
#
# Makes the library railrisk_NAME from the sources in and below the current folder. Its headers are
# included as "railrisk/NAME/...", through an include root that holds this module alone, so an include
# of a module that is not linked does not compile.
function(railrisk_module name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
  set(root "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${root}/railrisk")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/railrisk/${name}" SYMBOLIC)
  add_library(railrisk_${name} STATIC ${sources})
  set_target_properties(railrisk_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(railrisk_${name} PUBLIC "${root}")
  target_link_libraries(railrisk_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  railrisk_unite(railrisk_${name})
  railrisk_precompile(railrisk_${name} REUSE_FROM railrisk_headers)
endfunction()

# railrisk_embed(TARGET FUNCTION PATTERN...)
#
# Builds the text files that match into TARGET, as
# `std::span<const EmbeddedFile> railrisk::FUNCTION()`, sorted by name.
function(railrisk_embed target function)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set(entries "")
  foreach(path IN LISTS files)
    get_filename_component(name "${path}" NAME)
    file(READ "${path}" text)
    string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
  configure_file("${PROJECT_SOURCE_DIR}/cmake/embedded_files.cpp.in" "${source}" @ONLY)
  target_sources(${target} PRIVATE "${source}")
  set_source_files_properties("${source}" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()

# railrisk_list_jobs(SOURCE)
#
# Makes SOURCE from SOURCE.in, with the jobs in and below the current folder. NAME_job.cpp defines
# `Job NAME_job()`, which is all it takes to reach the command line and QGIS.
function(railrisk_list_jobs source)
  file(GLOB_RECURSE job_files CONFIGURE_DEPENDS *_job.cpp)
  list(FILTER job_files EXCLUDE REGEX "/runner/[^/]*$")
  set(declarations "")
  set(calls "")
  foreach(path IN LISTS job_files)
    get_filename_component(function "${path}" NAME_WE)
    string(APPEND declarations "Job ${function}();\n")
    string(APPEND calls "${function}(), ")
  endforeach()
  configure_file(${source}.in ${source} @ONLY)
endfunction()
