# The conda package: rattler-build build --recipe scripts/conda --output-dir FOLDER
# variants.yaml chooses the MPI, the compiler and the Python.
context:
  version: 0.3.0

package:
  name: pulsemill
  version: ${{ version }}

source:
  path: ../..

build:
  string: ${{ mpi }}_py${{ python | version_to_buildstring }}_h${{ hash }}
  script:
    # mpiexec has a bare name, so that the program takes the one beside it wherever it is installed.
    - cmake -S . -B build-package -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
      -DPython_EXECUTABLE="$PYTHON" -DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON -DMPIEXEC_EXECUTABLE:STRING=mpiexec
    - cmake --build build-package
    - cmake --install build-package

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.22
    - ninja
    - pkg-config
  host:
    - ${{ mpi }}
    - hdf5 * mpi_${{ mpi }}_*
    - petsc >=3.18 real_*
    - fftw
    - yaml-cpp
    - fmt
    - spdlog
    - cli11
    - nlohmann_json
    - libboost-headers
    - eigen
    - xxhash
    - libflac
    - zlib
    - libiconv
    - python
    - pybind11 >=2.10
  run:
    - ${{ mpi }}
    - python
    - h5netcdf
    - h5py
    - matplotlib-base >=3.6
    - numpy
    - pandas
    - pyyaml
    - xarray

tests:
  - script:
      - pulsemill run pwdb --subjects 1-6 --ranks 2 -o few.h5
      - pulsemill verify few.h5
      - python -c "import pulsemill; assert 90 < pulsemill.simulate().SBP_b.item() < 140"
  - package_contents:
      files:
        - include/pulsemill/solver/periodic/periodic_solver.hpp
        - lib/libpulsemill_solver.a
        - lib/cmake/pulsemill/pulsemill-config.cmake

about:
  summary: Simulates arterial pulse waves in virtual populations
  license: MIT AND GPL-2.0-or-later  # the source is under the first; the binaries link FFTW
  license_file: LICENSE
