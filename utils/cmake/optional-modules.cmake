# In an ns-3 tree: sets ns3_modules to the optional modules that the tree builds.
#
# ns-3 drops a module whose dependency is disabled, so these are not declared. They join the build
# here instead, unless they are disabled or absent. ns-3 reads its src folder after this file.
string(REPLACE "," ";" disabled "${NS3_DISABLED_MODULES};${ns3rc_disabled_modules}")
set(ns3_modules)
foreach(module ${MR_FDPF_OPTIONAL_MODULES})
  if(NOT module IN_LIST libs_to_build AND EXISTS ${PROJECT_SOURCE_DIR}/src/${module})
    resolve_dependencies(${module} needed needed_in_contrib)
    list(APPEND needed ${module})
    # ns-3 has taken out what it cannot build, and the scan brings it back.
    list(REMOVE_ITEM needed mpi visualizer tap-bridge)
    if(ENABLE_MPI)
      list(APPEND needed mpi)
    endif()
    if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR WSLv1)
      list(REMOVE_ITEM needed fd-net-device)
    endif()
    foreach(each ${needed})
      if(each IN_LIST disabled)
        set(needed)
      endif()
    endforeach()
    list(APPEND libs_to_build ${needed})
  endif()
  if(module IN_LIST libs_to_build AND EXISTS ${PROJECT_SOURCE_DIR}/src/${module})
    list(APPEND ns3_modules ${module})
    list(APPEND ns3_libraries ${lib${module}})
  endif()
endforeach()

list(REMOVE_DUPLICATES libs_to_build)
set(libs_to_build ${libs_to_build} PARENT_SCOPE)
set(ns3-all-enabled-modules "${libs_to_build};${contrib_libs_to_build}" CACHE INTERNAL "")
