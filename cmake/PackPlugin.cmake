# Run with -P: packs FILES, LIBRARY and the SAMPLES folder as ZIP, under the top folder `railrisk`.
get_filename_component(package_dir "${ZIP}" DIRECTORY)
file(GLOB older "${package_dir}/railrisk-*.zip")
file(REMOVE_RECURSE "${STAGE}" ${older})
file(MAKE_DIRECTORY "${package_dir}")

file(COPY ${FILES} "${LIBRARY}" DESTINATION "${STAGE}/railrisk")
if(EXISTS "${SAMPLES}")
  file(COPY "${SAMPLES}" DESTINATION "${STAGE}/railrisk"
       PATTERN "*.py" EXCLUDE PATTERN "__pycache__" EXCLUDE)
endif()
execute_process(COMMAND "${CMAKE_COMMAND}" -E tar cf "${ZIP}" --format=zip railrisk
                WORKING_DIRECTORY "${STAGE}" COMMAND_ERROR_IS_FATAL ANY)
