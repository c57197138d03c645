railrisk_module(base PUBLIC fmt::fmt PRIVATE TBB::tbb tomlplusplus::tomlplusplus)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS RAILRISK_VERSION="${PROJECT_VERSION}")
