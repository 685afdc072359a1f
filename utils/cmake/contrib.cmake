# The module inside an ns-3 tree. What it lacks leaves it out, and never stops the tree's build.
get_filename_component(folder ${MR_FDPF_DIR} NAME)
if(NOT folder STREQUAL "mr-fdpf")
  message(STATUS "mr-fdpf is left out. To build it, rename its folder from ${folder} to mr-fdpf")
  return()
endif()
if(MR_FDPF_MISSING)
  message(STATUS "mr-fdpf is left out. To build it, install: ${MR_FDPF_MISSING}")
  return()
endif()
if(NS3_STATIC)
  # ns-3 would stop at the first dependency that has no archive.
  message(STATUS "mr-fdpf is left out. To build it, turn NS3_STATIC off: TBB is a shared library only")
  return()
endif()

include(utils/cmake/optional-modules.cmake)
set(test_units)
if(ns3_modules STREQUAL MR_FDPF_OPTIONAL_MODULES)
  mr_fdpf_join_in_thirds(test_units ${MR_FDPF_TEST_SOURCES})
endif()
mr_fdpf_write_version_header(${NS3_VER} ${CMAKE_HEADER_OUTPUT_DIRECTORY})
install(FILES ${CMAKE_HEADER_OUTPUT_DIRECTORY}/mr-fdpf-ns3-version.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
# Users of the module get neither its private headers nor its dependencies.
set(NS3_REEXPORT_THIRD_PARTY_LIBRARIES OFF)
include_directories(model utils test)
include_directories(SYSTEM ${MR_FDPF_INCLUDE_DIRS})

mr_fdpf_list_solver_units(solver_units)
mr_fdpf_join(class_units classes ${MR_FDPF_NS3_SOURCES})
set_property(SOURCE ${test_units} PROPERTY COMPILE_OPTIONS -O1)
# A precompiled header serves only the flags that it was made with.
set(PRECOMPILE_HEADERS_ENABLED OFF)

build_lib(
  LIBNAME mr-fdpf
  SOURCE_FILES ${solver_units} ${class_units}
  HEADER_FILES ${MR_FDPF_PUBLIC_HEADERS}
  LIBRARIES_TO_LINK ${ns3_libraries} ${MR_FDPF_LIBRARIES}
  TEST_SOURCES ${test_units})
mr_fdpf_hide_eigen(${libmr-fdpf})

# Newer trees compile the sources again for a monolib, in a later target that lacks their flags.
if(NS3_MONOLIB AND NOT TARGET libmr-fdpf-obj AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
  function(mr_fdpf_copy_flags module_dir)
    if(NOT TARGET mr-fdpf-obj)
      return()
    endif()
    get_directory_property(include_dirs DIRECTORY ${module_dir} DEFINITION MR_FDPF_INCLUDE_DIRS)
    target_include_directories(mr-fdpf-obj SYSTEM PRIVATE ${include_dirs})
    set_property(TARGET mr-fdpf-obj PROPERTY DISABLE_PRECOMPILE_HEADERS ON)
    get_target_property(sources mr-fdpf-obj SOURCES)
    foreach(source ${sources})
      foreach(kind COMPILE_OPTIONS COMPILE_DEFINITIONS)
        get_property(flags SOURCE ${source} DIRECTORY ${module_dir} PROPERTY ${kind})
        set_property(SOURCE ${source} TARGET_DIRECTORY mr-fdpf-obj PROPERTY ${kind} ${flags})
      endforeach()
    endforeach()
  endfunction()
  cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [[${PROJECT_SOURCE_DIR}]]
                                           CALL mr_fdpf_copy_flags [[${MR_FDPF_DIR}]])")
endif()

set(MR_FDPF_TOOL_TARGET mr-fdpf-tool) # From ns-3.43 the library's target is mr-fdpf
set(MR_FDPF_TOOL_LIBRARIES ${libmr-fdpf} ${MR_FDPF_LIBRARIES})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_OUTPUT_DIRECTORY}/bin)
add_subdirectory(utils)
