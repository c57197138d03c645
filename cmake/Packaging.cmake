# What `cmake --install` installs, and the Debian package that CPack makes of it.
include(GNUInstallDirs)

set(data_dir "${CMAKE_INSTALL_DATADIR}/railrisk")
install(TARGETS railrisk)
install(DIRECTORY sample_layers DESTINATION "${data_dir}")
# These are built into the program. The copies are for users to start their own from.
install(DIRECTORY core/jobs/data core/io/presets DESTINATION "${data_dir}" FILES_MATCHING PATTERN "*.toml")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}" RENAME copyright)

# dpkg-shlibdeps finds the libraries. These are loaded while running, so it cannot see them.
set(run_time_packages gdal-data proj-data qt6-qpa-plugins fonts-dejavu-core)

if(RAILRISK_PLUGIN)
  # The folder is that of the ZIP, but machine code belongs under lib.
  set(plugin_dir qgis/python/plugins/railrisk)
  set(library librailrisk_plugin.so)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/plugin/stage/railrisk/"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/${plugin_dir}" PATTERN "${library}" EXCLUDE)
  install(TARGETS railrisk_plugin DESTINATION "${CMAKE_INSTALL_LIBDIR}/railrisk")
  file(RELATIVE_PATH to_library "${CMAKE_INSTALL_FULL_DATADIR}/${plugin_dir}"
       "${CMAKE_INSTALL_FULL_LIBDIR}/railrisk/${library}")
  file(CREATE_LINK "${to_library}" "${PROJECT_BINARY_DIR}/plugin/installed_link" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/plugin/installed_link"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/${plugin_dir}" RENAME "${library}")

  list(APPEND run_time_packages qgis qgis-providers python3-qgis)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/cmake/debian/prerm")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/package")
set(CPACK_PACKAGE_CONTACT "The RailRisk contributors")
set(CPACK_PACKAGE_DESCRIPTION
    "Cuts rail lines by climate zone, region and level crossing, and writes\ntheir risks as styled map layers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(JOIN run_time_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)

# CPack's own target `package` would build every test first.
add_custom_target(deb COMMAND "${CMAKE_CPACK_COMMAND}" WORKING_DIRECTORY "${PROJECT_BINARY_DIR}" VERBATIM)
add_dependencies(deb railrisk)
if(RAILRISK_PLUGIN)
  add_dependencies(deb plugin_zip)
endif()
