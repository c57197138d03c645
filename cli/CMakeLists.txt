file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_executable(railrisk ${sources})
target_link_libraries(railrisk PRIVATE railrisk_report CLI11::CLI11)
railrisk_unite(railrisk)
# Parsing takes no time to run, but optimising CLI11 takes long.
target_compile_options(railrisk PRIVATE -O0)
