# Sets MR_FDPF_INCLUDE_DIRS and MR_FDPF_LIBRARIES, and MR_FDPF_MISSING to the Debian packages that
# are needed and absent. Nothing here stops the configuration: that would break the user's ns-3.
set(MR_FDPF_INCLUDE_DIRS)
set(MR_FDPF_LIBRARIES)
set(MR_FDPF_MISSING)

macro(mr_fdpf_need package header library)
  find_path(MR_FDPF_${package}_INCLUDE ${header} PATH_SUFFIXES eigen3 openblas)
  set(found ${MR_FDPF_${package}_INCLUDE})
  if(found AND NOT "${library}" STREQUAL "")
    find_library(MR_FDPF_${package}_LIBRARY ${library})
    set(found ${MR_FDPF_${package}_LIBRARY})
  endif()
  if(found)
    list(APPEND MR_FDPF_INCLUDE_DIRS ${MR_FDPF_${package}_INCLUDE})
    list(APPEND MR_FDPF_LIBRARIES ${MR_FDPF_${package}_LIBRARY})
  else()
    string(APPEND MR_FDPF_MISSING "${package} ")
  endif()
endmacro()

mr_fdpf_need(libeigen3-dev Eigen/Core "")
mr_fdpf_need(libboost-dev boost/geometry.hpp "")
mr_fdpf_need(libopenblas-dev openblas_config.h openblas)
mr_fdpf_need(libtbb-dev tbb/info.h tbb)
mr_fdpf_need(libxxhash-dev xxhash.h xxhash)
mr_fdpf_need(libyaml-cpp-dev yaml-cpp/yaml.h yaml-cpp)

# Without one of these the module builds, and its reader names the package to install.
set(MR_FDPF_DEFINITIONS)
macro(mr_fdpf_want package header library definition)
  set(needed "${MR_FDPF_MISSING}")
  mr_fdpf_need(${package} ${header} ${library})
  if("${needed}" STREQUAL "${MR_FDPF_MISSING}")
    list(APPEND MR_FDPF_DEFINITIONS ${definition})
  endif()
  set(MR_FDPF_MISSING "${needed}")
endmacro()

mr_fdpf_want(libpng-dev png.h png MR_FDPF_HAVE_PNG)
mr_fdpf_want(libpugixml-dev pugixml.hpp pugixml MR_FDPF_HAVE_PUGIXML)
set_source_files_properties(model/formats/image.cc model/formats/svg-reader.cc
                            PROPERTIES COMPILE_DEFINITIONS "${MR_FDPF_DEFINITIONS}")
