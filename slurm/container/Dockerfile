# From the root of the checkout: docker build -f slurm/container/Dockerfile -t pulsemill .
# The image needs no particular user, home or working folder, so Apptainer runs it as it is.

FROM debian:12 AS build
COPY . /source
WORKDIR /source
RUN rm -rf build && scripts/setup build && apt-get update && apt-get install -y --no-install-recommends dpkg-dev file
RUN cmake -S . -B build -G Ninja -DPULSEMILL_TESTS=OFF && cmake --build build
RUN cpack --config build/CPackConfig.cmake -B package

FROM debian:12-slim
COPY --from=build /source/package/*.deb /package/
# Without munkres, Matplotlib's fonttools would take SciPy instead, which brings a compiler.
RUN apt-get update && apt-get install -y --no-install-recommends /package/*.deb python3-munkres \
      python3-h5netcdf python3-h5py python3-matplotlib python3-xarray python3-yaml && \
    rm -rf /package /var/lib/apt/lists
ENTRYPOINT ["/usr/share/pulsemill/slurm/container/entry"]
CMD ["--help"]
