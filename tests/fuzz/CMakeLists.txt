option(RAILRISK_FUZZ "Link the fuzzers with libFuzzer; scripts/fuzz sets this, with clang" OFF)

# railrisk_fuzzer(NAME libs...) makes NAME_fuzzer. Without libFuzzer it is a test that replays its seeds.
function(railrisk_fuzzer name)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE ${ARGN})
  if(RAILRISK_FUZZ)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name}_fuzzer PRIVATE replay.cpp)
    add_test(NAME fuzz.${name}_seeds COMMAND ${name}_fuzzer "${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}")
  endif()
endfunction()

railrisk_fuzzer(tables railrisk_io)
railrisk_fuzzer(settings railrisk_raster)
railrisk_fuzzer(picture railrisk_raster)
railrisk_fuzzer(values railrisk_io)
railrisk_fuzzer(osm railrisk_io)

# The reader of trees alone: the rest of the jobs would double the time of an instrumented build.
railrisk_fuzzer(trees railrisk_models)
target_sources(trees_fuzzer PRIVATE "${PROJECT_SOURCE_DIR}/core/jobs/common/trees/tree_file.cpp")
target_include_directories(trees_fuzzer PRIVATE "${PROJECT_BINARY_DIR}/include/jobs")
