add_executable(version_1_program version_1_program.cpp)
target_link_libraries(version_1_program PRIVATE railrisk_jobs)
add_test(NAME compatibility.version_1_program
         COMMAND version_1_program "${PROJECT_SOURCE_DIR}/sample_layers" "${CMAKE_CURRENT_BINARY_DIR}/output")

add_test(NAME compatibility.public_names
         COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
                 "${CMAKE_CURRENT_SOURCE_DIR}/test_public_names.py")
set_tests_properties(compatibility.public_names PROPERTIES ENVIRONMENT "RAILRISK=$<TARGET_FILE:railrisk>"
                     TIMEOUT 600)
