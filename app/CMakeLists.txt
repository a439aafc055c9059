find_package(Threads REQUIRED)

pulsemill_library(pulsemill_app EXCEPT "^(commands/|[^/]+$)")
target_link_libraries(pulsemill_app
  PUBLIC pulsemill_io spdlog::spdlog CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(pulsemill_app
  PUBLIC PULSEMILL_VERSION="${PROJECT_VERSION}"
  PRIVATE PULSEMILL_MPIEXEC="${MPIEXEC_EXECUTABLE}" PULSEMILL_PYTHON_FOLDER="${PULSEMILL_PYTHON_FOLDER}"
          PULSEMILL_BUILT_FOR_PYTHON="${PULSEMILL_BUILT_FOR_PYTHON}")

# Apart, since spdlog may bring a copy of fmt whose headers clash with ours.
set_source_files_properties(console/log.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB commands CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(pulsemill ${commands})
target_link_libraries(pulsemill PRIVATE pulsemill_app)
target_link_options(pulsemill PRIVATE ${PULSEMILL_LINK_ONLY_NEEDED})  # which leaves out PETSc, but not the path to it

# CLI11 is slow to optimise. But the linker takes the standard templates from these files for the whole program.
target_compile_options(pulsemill PRIVATE -O1)
set_target_properties(pulsemill PROPERTIES UNITY_BUILD ${PULSEMILL_UNITY} UNITY_BUILD_BATCH_SIZE 0)

add_custom_command(
  TARGET pulsemill POST_BUILD
  COMMAND pulsemill --manual-page > ${PROJECT_BINARY_DIR}/pulsemill.1
  COMMAND pulsemill --bash-completion > ${PROJECT_BINARY_DIR}/pulsemill.bash)
