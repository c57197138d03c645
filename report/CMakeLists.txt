# One source, two libraries: railrisk_report with Qt 6, for the command line and the tests, and
# railrisk_report_host with the Qt of QGIS, for the plugin.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/report/content/")
railrisk_list_jobs(drawing_jobs.cpp)
list(APPEND sources "${CMAKE_CURRENT_BINARY_DIR}/drawing_jobs.cpp")
set(root "${PROJECT_BINARY_DIR}/include/report")
file(MAKE_DIRECTORY "${root}/railrisk")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/railrisk/report" SYMBOLIC)

# What a report says needs no Qt, and is compiled once for both.
file(GLOB_RECURSE content CONFIGURE_DEPENDS content/*.cpp content/*.h)
add_library(railrisk_report_content OBJECT ${content})
target_include_directories(railrisk_report_content PRIVATE "${root}")
target_link_libraries(railrisk_report_content PRIVATE railrisk_jobs)
railrisk_unite(railrisk_report_content)
railrisk_precompile(railrisk_report_content REUSE_FROM railrisk_headers)
railrisk_optimise_lightly(railrisk_report_content)

function(report_library target qt)
  add_library(${target} STATIC ${sources} $<TARGET_OBJECTS:railrisk_report_content>)
  target_include_directories(${target} PUBLIC "${root}")
  target_link_libraries(${target} PUBLIC railrisk_jobs ${qt}::Gui PRIVATE ${qt}::Svg)
  target_compile_definitions(${target} PRIVATE QT_NO_KEYWORDS)
  railrisk_unite(${target})
  railrisk_precompile(${target} <QPainter> <QPainterPath> ${railrisk_common_headers})
  railrisk_optimise_lightly(${target})
endfunction()

report_library(railrisk_report Qt6)
if(RAILRISK_PLUGIN AND QGIS_QT_MAJOR EQUAL 6)
  add_library(railrisk_report_host ALIAS railrisk_report)
elseif(RAILRISK_PLUGIN)
  find_package(Qt5 REQUIRED COMPONENTS Gui Svg)
  report_library(railrisk_report_host Qt5)
  # Linters need each source once.
  set_target_properties(railrisk_report_host PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()
