function(mr_fdpf_list_files variable)
  list(TRANSFORM ARGN PREPEND ${MR_FDPF_DIR}/)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${MR_FDPF_DIR} ${ARGN})
  set(${variable} ${files} PARENT_SCOPE)
endfunction()

mr_fdpf_list_files(MR_FDPF_SOLVER_SOURCES model/*/*.cc model/*/*/*.cc)
mr_fdpf_list_files(MR_FDPF_NS3_SOURCES model/*.cc helper/*.cc)
mr_fdpf_list_files(MR_FDPF_PUBLIC_HEADERS model/mr-fdpf-*.h model/*/mr-fdpf-*.h helper/mr-fdpf-*.h)
mr_fdpf_list_files(MR_FDPF_TEST_SOURCES test/*.cc test/*/*.cc)
# These run the programs of a standalone build.
mr_fdpf_list_files(MR_FDPF_PROGRAM_TEST_SOURCES test/*/*program-*.cc)
list(REMOVE_ITEM MR_FDPF_TEST_SOURCES ${MR_FDPF_PROGRAM_TEST_SOURCES})

set(flags_file ${MR_FDPF_DIR}/utils/cmake/solver-flags.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${flags_file})
file(STRINGS ${flags_file} MR_FDPF_SOLVER_OPTIONS REGEX "^(gcc )?-")
list(TRANSFORM MR_FDPF_SOLVER_OPTIONS REPLACE "^gcc (.*)" "$<$<CXX_COMPILER_ID:GNU>:\\1>")

# Compiles a target's sources as one, so that they parse and instantiate Eigen once.
function(mr_fdpf_join_sources target)
  if(MR_FDPF_UNITY)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

function(mr_fdpf_hide_eigen target)
  if(NOT APPLE AND NOT WIN32)
    target_link_options(${target} PRIVATE LINKER:--version-script=${MR_FDPF_DIR}/utils/cmake/exports.map)
  endif()
endfunction()

set(MR_FDPF_OPTIONAL_MODULES buildings lte wifi)

# Reads ns3_modules, the modules that are built.
function(mr_fdpf_write_version_header ns3_version directory)
  set(MR_FDPF_NS3_MINOR 999) # 3-dev is newer than each release
  if(ns3_version MATCHES "^3\\.([0-9]+)")
    set(MR_FDPF_NS3_MINOR ${CMAKE_MATCH_1})
  endif()
  foreach(module ${MR_FDPF_OPTIONAL_MODULES})
    string(TOUPPER MR_FDPF_HAS_${module} switch)
    set(${switch} 1)
    if(NOT module IN_LIST ns3_modules)
      set(${switch} 0)
      message(STATUS "mr-fdpf: ns-3 has no ${module} module, so its helper functions for ${module}, "
                     "its examples and its tests are left out")
    endif()
  endforeach()
  configure_file(${MR_FDPF_DIR}/model/mr-fdpf-ns3-version.h.in ${directory}/mr-fdpf-ns3-version.h)
endfunction()
