# Has ns-3.37 compile its own large modules in joined units, which parse their headers once.
function(mr_fdpf_join_ns3)
  # What keeps a source from sharing a unit: macros of its own, and names that others have too.
  set(clashes NS_LOG_APPEND_CONTEXT NS_LOG_TEMPLATE_DEFINE "#define Min" AsciiToLowCase
              NUM_DOWNLINK_CONFS ReciprocalDivide SQLiteOutput::)
  list(JOIN clashes | clashes)
  foreach(module applications buildings energy internet lte mobility network propagation spectrum
                 stats traffic-control wifi)
    set(target lib${module}-obj)
    # Each source has a log named g_log.
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 32
                                               UNITY_BUILD_UNIQUE_ID g_log)
    file(GLOB_RECURSE sources ${PROJECT_SOURCE_DIR}/src/${module}/*.cc)
    foreach(source ${sources})
      file(STRINGS ${source} clash REGEX ${clashes} LIMIT_COUNT 1)
      if(clash)
        set_property(SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
      endif()
    endforeach()
  endforeach()
endfunction()

cmake_language(DEFER CALL mr_fdpf_join_ns3)
