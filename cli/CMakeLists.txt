file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(railrisk_cli STATIC ${sources})
target_link_libraries(railrisk_cli PUBLIC railrisk_report PRIVATE CLI11::CLI11)
railrisk_unite(railrisk_cli)
# Parsing takes no time to run, but optimising CLI11 takes long.
target_compile_options(railrisk_cli PRIVATE -O0)

add_executable(railrisk main.cpp)
# The linker keeps the first copy of each inline function, so the fully optimised libraries come first.
target_link_libraries(railrisk PRIVATE railrisk_io railrisk_network railrisk_base railrisk_models railrisk_jobs
                                       railrisk_cli)
