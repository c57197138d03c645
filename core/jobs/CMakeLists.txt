railrisk_module(jobs
  PUBLIC railrisk_io railrisk_models railrisk_network railrisk_raster railrisk_styles
  PRIVATE tomlplusplus::tomlplusplus)
railrisk_embed(railrisk_jobs shipped_data_files data/*.toml)

# NAME_job.cpp defines `Job NAME_job()`, which is all it takes to reach the command line and QGIS.
file(GLOB job_files CONFIGURE_DEPENDS *_job.cpp)
foreach(path IN LISTS job_files)
  get_filename_component(function "${path}" NAME_WE)
  string(APPEND declarations "Job ${function}();\n")
  string(APPEND calls "${function}(), ")
endforeach()
configure_file(all_jobs.cpp.in all_jobs.cpp @ONLY)
target_sources(railrisk_jobs PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/all_jobs.cpp")
