# Builds as contrib/mr-fdpf inside an ns-3 tree, and alone against an installed ns-3.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(mr-fdpf VERSION 0.1.0 LANGUAGES C CXX)
endif()

set(MR_FDPF_DIR ${CMAKE_CURRENT_SOURCE_DIR})
include(utils/cmake/sources.cmake)
include(utils/cmake/dependencies.cmake)

if(NOT COMMAND build_lib)
  include(utils/cmake/standalone.cmake)
  return()
endif()

if(MR_FDPF_MISSING)
  message(STATUS "mr-fdpf is left out. To build it, install: ${MR_FDPF_MISSING}")
  return()
endif()

mr_fdpf_write_version_header(${NS3_VER} ${CMAKE_HEADER_OUTPUT_DIRECTORY})
include_directories(model)
include_directories(SYSTEM ${MR_FDPF_INCLUDE_DIRS})
set_source_files_properties(
  ${MR_FDPF_SOLVER_SOURCES} PROPERTIES COMPILE_OPTIONS "${MR_FDPF_SOLVER_OPTIONS}"
                                       SKIP_PRECOMPILE_HEADERS ON)
build_lib(
  LIBNAME mr-fdpf
  SOURCE_FILES ${MR_FDPF_SOLVER_SOURCES} ${MR_FDPF_NS3_SOURCES}
  HEADER_FILES ${MR_FDPF_PUBLIC_HEADERS}
  LIBRARIES_TO_LINK ${libspectrum} ${libbuildings} ${libwifi} ${liblte} ${MR_FDPF_LIBRARIES}
  TEST_SOURCES ${MR_FDPF_TEST_SOURCES})
