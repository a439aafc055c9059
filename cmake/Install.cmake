include(CMakePackageConfigHelpers)

# The program has its configs built in, and finds the Python package relative to itself.
install(TARGETS pulsemill)
set(data_folder ${CMAKE_INSTALL_DATADIR}/pulsemill)
install(DIRECTORY python/pulsemill DESTINATION ${PULSEMILL_PYTHON_FOLDER} PATTERN __pycache__ EXCLUDE)
if(TARGET pulsemill_core)
  install(TARGETS pulsemill_core DESTINATION ${PULSEMILL_PYTHON_FOLDER}/pulsemill)
endif()
install(DIRECTORY configs examples slurm DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN site EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/pulsemill.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/pulsemill.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME pulsemill)
install(FILES README.md CONTRIBUTING.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

# The solver as a library: find_package(pulsemill), then link pulsemill::solver.
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/pulsemill)
# Each is a promise: once installed, a header stays.
file(STRINGS solver/installed_headers.txt headers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS solver/installed_headers.txt)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES solver/${header} DESTINATION ${header_folder}/solver/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pulsemill)
set_target_properties(pulsemill_solver PROPERTIES EXPORT_NAME solver)
install(TARGETS pulsemill_solver EXPORT pulsemill-targets INCLUDES DESTINATION ${header_folder} ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT pulsemill-targets NAMESPACE pulsemill:: DESTINATION ${package_folder})
write_basic_package_version_file(pulsemill-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/pulsemill-config.cmake ${PROJECT_BINARY_DIR}/pulsemill-config-version.cmake
        DESTINATION ${package_folder})

# A Debian package: cpack --config build/CPackConfig.cmake. A build for one processor alone is not packed.
if(NOT PULSEMILL_NATIVE)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The pulsemill project")
  set(CPACK_PACKAGE_DESCRIPTION "Simulates pressure, flow, area and PPG waves in virtual populations.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
  if(PULSEMILL_PETSC_PATH)  # dpkg-shlibdeps cannot see a library that is loaded on demand
    file(REAL_PATH ${PULSEMILL_PETSC_PATH} petsc_file)
    execute_process(COMMAND dpkg-query --search ${petsc_file} OUTPUT_VARIABLE owner ERROR_QUIET)
    if(owner MATCHES "^([^:]+):")
      string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${CMAKE_MATCH_1}")
    endif()
  endif()
  # For Python, and for the library. As a recommendation, Matplotlib or xarray would bring a compiler and 900 MB.
  set(for_python "python3-h5netcdf, python3-h5py, python3-matplotlib, python3-vtk9, python3-xarray, python3-yaml")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "${for_python}, libfftw3-dev, libopenmpi-dev, libpetsc-real-dev, pkg-config")
  include(CPack)
endif()
