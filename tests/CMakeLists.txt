find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# The time goes into compiling the tests, not into running their own lines.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC railrisk_base GTest::gmock PRIVATE PkgConfig::GDAL)
set_source_files_properties(support/files.cpp PROPERTIES
                            COMPILE_DEFINITIONS RAILRISK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Never run: the test programs share its precompiled header.
add_executable(test_headers EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/empty.cpp")
target_link_libraries(test_headers PRIVATE fmt::fmt GTest::gmock_main)
railrisk_precompile(test_headers <gmock/gmock.h> ${railrisk_common_headers})

# railrisk_tests(FOLDER libs...) makes FOLDER_tests from every *.cpp in and below tests/FOLDER.
function(railrisk_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support GTest::gtest_main rapidcheck ${ARGN})
  railrisk_unite(${folder}_tests)
  railrisk_precompile(${folder}_tests REUSE_FROM test_headers)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

railrisk_tests(base railrisk_base)
railrisk_tests(models railrisk_models)
railrisk_tests(network railrisk_network PkgConfig::PROJ)
railrisk_tests(io railrisk_io PkgConfig::GDAL PkgConfig::SQLITE)
railrisk_tests(raster railrisk_raster PkgConfig::GDAL)
railrisk_tests(styles railrisk_styles PkgConfig::GDAL)
railrisk_tests(jobs railrisk_jobs PkgConfig::GDAL)

# Tests of the built programs, and fuzzers, have build files of their own.
file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(path IN LISTS folders)
  get_filename_component(folder "${path}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
