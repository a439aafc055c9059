# All that the build, the Python package and the tests need, for a user without root.
# scripts/run and scripts/test make this environment in build-conda, where apt cannot be used.
name: pulsemill
channels: [conda-forge]
dependencies:
  # The tools. For Clang, add clangxx, and export CC=clang CXX=clang++.
  - c-compiler
  - cxx-compiler
  - binutils
  - cmake >=3.22
  - ninja
  - pkg-config
  # The libraries. For MPICH, write mpich for openmpi in both lines.
  - openmpi
  - hdf5 * mpi_openmpi_*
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
  # The Python package and the report.
  - python >=3.10
  - pip
  - pybind11 >=2.10
  - h5netcdf
  - h5py
  - matplotlib-base >=3.6
  - numpy
  - pandas
  - pyyaml
  - xarray
  # The tests.
  - gtest
  - gmock
  - libmatio
  - git
  - groff
  - procps-ng
  - pytest
  - pytest-xdist
  - ipykernel
  - nbclient
  - netcdf4
  - scipy
  - vtk-base  # for `pulsemill import` too
