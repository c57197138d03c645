railrisk_module(base PUBLIC fmt::fmt PRIVATE TBB::tbb tomlplusplus::tomlplusplus)
railrisk_embed(railrisk_base finding_code_files finding_codes.toml)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS RAILRISK_VERSION="${PROJECT_VERSION}")
