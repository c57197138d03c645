cmake_minimum_required(VERSION 3.22)
project(railrisk VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Adjacent-track and level-crossing risk along rail lines")

option(RAILRISK_PLUGIN "Build the QGIS plugin" ON)
option(RAILRISK_TESTS "Build the tests" ON)
option(RAILRISK_UNITY "Compile each folder as one unit, with precompiled headers" ON)
option(RAILRISK_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Toolchain)
include(Dependencies)
include(BuildSpeed)
include(Modules)

# Qt 5 and Qt 6 may meet in one build. Qt 6 comes first, because it needs the targets Qt::* to be its own.
find_package(Qt6 REQUIRED COMPONENTS Gui Svg)
if(RAILRISK_PLUGIN)
  find_package(QGIS 3.22 REQUIRED)
endif()

add_subdirectory(core)
add_subdirectory(raster)
add_subdirectory(styles)
add_subdirectory(report)
add_subdirectory(cli)
if(RAILRISK_PLUGIN)
  add_subdirectory(plugin)
endif()
if(RAILRISK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(Packaging)
