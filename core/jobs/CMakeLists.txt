railrisk_module(jobs
  PUBLIC railrisk_io railrisk_models railrisk_network railrisk_raster railrisk_styles)
railrisk_optimise_lightly(railrisk_jobs ballast braking crossing_qra crossings export_trees exposure inspect
                          line_qra rates track_quality trees tunnel_qra what_if common/qra/tunnel common/trees)
railrisk_embed(railrisk_jobs shipped_data_files data/*.toml)

railrisk_list_jobs(runner/all_jobs.cpp)
target_sources(railrisk_jobs PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/runner/all_jobs.cpp")
