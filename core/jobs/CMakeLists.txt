railrisk_module(jobs
  PUBLIC railrisk_io railrisk_models railrisk_network railrisk_raster railrisk_styles
  PRIVATE tomlplusplus::tomlplusplus)
railrisk_embed(railrisk_jobs shipped_data_files data/*.toml)

railrisk_list_jobs(runner/all_jobs.cpp)
target_sources(railrisk_jobs PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/runner/all_jobs.cpp")
