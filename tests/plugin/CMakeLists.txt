if(NOT RAILRISK_PLUGIN)
  return()
endif()

# QGIS's Python modules belong to the system's interpreter.
find_program(QGIS_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
get_target_property(zip plugin_zip ZIP_FILE)
foreach(name qgis_process desktop)
  add_test(NAME plugin.${name}
           COMMAND "${QGIS_PYTHON}" -B -m pytest -q -p no:cacheprovider "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(plugin.${name} PROPERTIES TIMEOUT 900
                       ENVIRONMENT "RAILRISK_ZIP=${zip};RAILRISK_CLI=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/railrisk")
endforeach()
# The longest test starts first, so that the others run beside it.
set_tests_properties(plugin.desktop PROPERTIES COST 1000)
