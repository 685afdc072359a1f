# Builds as contrib/mr-fdpf inside an ns-3 tree, and alone against an installed ns-3.
set(MR_FDPF_VERSION 0.1.0)
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(mr-fdpf VERSION ${MR_FDPF_VERSION} LANGUAGES C CXX)
endif()

set(MR_FDPF_DIR ${CMAKE_CURRENT_SOURCE_DIR})
include(utils/cmake/sources.cmake)
include(utils/cmake/dependencies.cmake)

if(COMMAND build_lib)
  # ns-3 searches this very file for what the module cannot do without.
  set(ns3_libraries ${libspectrum})
  include(utils/cmake/contrib.cmake)
else()
  include(utils/cmake/standalone.cmake)
endif()
