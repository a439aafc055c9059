# One package is built for each combination. `--variant mpi=mpich` or `--variant python=3.12` chooses another.
mpi: [openmpi]
python: ["3.13"]
c_compiler: [gcc]
cxx_compiler: [gxx]
c_compiler_version: ["14"]
cxx_compiler_version: ["14"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]  # the oldest glibc that it runs on: that of RHEL 8
