set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Without errno a square root is one instruction. Nothing here changes a result, as -ffast-math would.
add_compile_options(-Wall -Wextra -Wshadow -Werror=switch -Wno-missing-field-initializers -Wno-psabi -fno-math-errno)

# The program and the Python extension link the same libraries, and so give the same bits.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)

# Only the kernels fuse a product with a sum. So a subject's inputs are rounded alike on x86-64 and on Arm.
add_compile_options(-ffp-contract=off)

if(PULSEMILL_NATIVE)
  add_compile_options(-march=native)
endif()

set(PULSEMILL_KERNEL_OPTIMISATION -O3)  # for the folders that hold the hot loops
if(PULSEMILL_SANITIZE)
  set(PULSEMILL_KERNEL_OPTIMISATION -Og)  # at -O3, the checked kernels take a quarter of an hour to compile
  add_compile_options(-Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS PULSEMILL_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

# Linux's linkers alone know these.
set(PULSEMILL_LINK_ONLY_NEEDED LINKER:--as-needed)
set(PULSEMILL_HIDE_LIBRARIES LINKER:--exclude-libs,ALL)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)  # for libraries from modules and environments

# As many compilers at once as there are processors, and 1.5 GB of memory for.
include(ProcessorCount)
ProcessorCount(jobs)
cmake_host_system_information(RESULT megabytes QUERY AVAILABLE_PHYSICAL_MEMORY)
math(EXPR room "${megabytes} / 1536")
if(room LESS jobs)
  set(jobs ${room})
endif()
if(jobs LESS 1)
  set(jobs 1)
endif()
set(PULSEMILL_JOBS ${jobs} CACHE INTERNAL "For scripts/build")
set_property(GLOBAL PROPERTY JOB_POOLS compilers=${jobs})
set(CMAKE_JOB_POOL_COMPILE compilers)

# A static library of the source files in the calling folder and below it, that match ONLY and not EXCEPT.
# With PULSEMILL_UNITY they compile as one unit. Most of the build's and the linter's time goes on library headers, and
# each unit reads those again.
function(pulsemill_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "ONLY;EXCEPT" "")
  if(arg_ONLY)
    list(FILTER sources INCLUDE REGEX "${arg_ONLY}")
  endif()
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "${arg_EXCEPT}")
  endif()
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${PULSEMILL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
endfunction()

# For a target with kernels of solver/numerics/instruction_set.hpp. The files that follow hold the largest ones. They
# take longest, and so compile beside the rest of their folder.
function(pulsemill_has_kernels target)
  target_compile_options(${target} PRIVATE ${PULSEMILL_KERNEL_OPTIMISATION} -ffp-contract=fast)
  if(ARGN)
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
  # Clang inlines a kernel whole only if its cost is under the threshold. A test looks for any that is not.
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM" AND NOT PULSEMILL_SANITIZE)
    target_compile_options(${target} PRIVATE "SHELL:-mllvm -inline-threshold=5000")
    if(ARGN)
      set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "-mllvm;-inline-threshold=200000")
    endif()
  endif()
endfunction()
