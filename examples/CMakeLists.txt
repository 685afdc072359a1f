add_compile_definitions(MR_FDPF_SCENES="${MR_FDPF_DIR}/scenes")
if("nr" IN_LIST contrib_libs_to_build OR "nr" IN_LIST libs_to_build)
  build_lib_example(NAME mr-fdpf-nr-office SOURCE_FILES nr/mr-fdpf-nr-office.cc
                    LIBRARIES_TO_LINK ${libmr-fdpf} ${libnr})
endif()
if(COMMAND build_lib_example AND NOT ns3_modules STREQUAL MR_FDPF_OPTIONAL_MODULES)
  return()
endif()

