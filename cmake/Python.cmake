# The Python that the package is built for, pybind11, and the package's place in an installation.

# It is the first of: Python_EXECUTABLE, PULSEMILL_PYTHON, an active environment that has pybind11, and Debian's own,
# which has Debian's modules and need not be the first on PATH.
function(pulsemill_choose_python)
  if(Python_EXECUTABLE)
    return()
  elseif(NOT "$ENV{PULSEMILL_PYTHON}" STREQUAL "")
    find_program(Python_EXECUTABLE $ENV{PULSEMILL_PYTHON})
    return()
  endif()
  foreach(variable VIRTUAL_ENV CONDA_PREFIX)
    if(DEFINED ENV{${variable}})
      set(python "$ENV{${variable}}/bin/python3")
      execute_process(COMMAND ${python} -c "import pybind11" RESULT_VARIABLE failure ERROR_QUIET)
      if(NOT failure)
        set(Python_EXECUTABLE ${python} CACHE FILEPATH "The Python that the package is built for")
        return()
      endif()
      set(passed_over "$ENV{${variable}}")
    endif()
  endforeach()
  if(EXISTS /etc/debian_version AND EXISTS /usr/bin/python3)
    set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the package is built for")
    if(passed_over)
      message(WARNING "The active environment ${passed_over} has no pybind11, so the Python package is built for "
                      "/usr/bin/python3. `pip install .` builds it for the environment.")
    endif()
  endif()
endfunction()

pulsemill_choose_python()
find_package(Python 3.10 QUIET COMPONENTS Interpreter OPTIONAL_COMPONENTS Development.Module)
set(PULSEMILL_BUILT_FOR_PYTHON "${Python_EXECUTABLE}" CACHE INTERNAL "For scripts/test, and for the report")
if(PULSEMILL_PYTHON_MODULE AND NOT PULSEMILL_SANITIZE)
  if(Python_Development.Module_FOUND)
    execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pythons_own
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    find_package(pybind11 2.10 CONFIG QUIET HINTS ${pythons_own})
  endif()
  if(NOT pybind11_FOUND AND SKBUILD)
    message(FATAL_ERROR "The Python package needs the headers of ${Python_EXECUTABLE} (on Debian: python3-dev), "
                        "and pybind11 2.10.")
  elseif(NOT pybind11_FOUND)
    message(WARNING "Without Python 3.10, its headers and pybind11 2.10, the Python package can only read and draw.")
  endif()
endif()

if(SKBUILD)
  set(PULSEMILL_PYTHON_FOLDER ..)  # the program is in the package's own bin
elseif(NOT PULSEMILL_PYTHON_FOLDER AND Python_FOUND AND NOT Python_SITELIB MATCHES "dist-packages")
  set(PULSEMILL_PYTHON_FOLDER lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/site-packages)
elseif(NOT PULSEMILL_PYTHON_FOLDER)
  set(PULSEMILL_PYTHON_FOLDER lib/python3/dist-packages)  # Debian's Python looks there in /usr
endif()
