file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_executable(railrisk ${sources})
target_link_libraries(railrisk PRIVATE railrisk_report CLI11::CLI11)
# Parsing takes no time to run, but optimising CLI11 takes long.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
