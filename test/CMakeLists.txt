# The module's suites, and those that run the programs of a standalone build.
set(sources ${MR_FDPF_TEST_SOURCES} ${MR_FDPF_PROGRAM_TEST_SOURCES})
list(TRANSFORM sources PREPEND ${MR_FDPF_DIR}/)
add_executable(mr-fdpf-test EXCLUDE_FROM_ALL ${sources})
target_include_directories(mr-fdpf-test PRIVATE .)
target_compile_options(mr-fdpf-test PRIVATE -O1)
target_compile_definitions(mr-fdpf-test PRIVATE MR_FDPF_BUILD_DIR="${PROJECT_BINARY_DIR}"
                                                MR_FDPF_SOURCE_DIR="${MR_FDPF_DIR}")
find_package(nlohmann_json REQUIRED)
target_link_libraries(mr-fdpf-test PRIVATE ns3::mr-fdpf mr-fdpf-private nlohmann_json::nlohmann_json)
# Test folders are small, so these go in batches.
set_target_properties(mr-fdpf-test PROPERTIES UNITY_BUILD ${MR_FDPF_UNITY} UNITY_BUILD_BATCH_SIZE 9)

add_executable(mr-fdpf-released-script EXCLUDE_FROM_ALL release/script/released-script.cc)
target_compile_options(mr-fdpf-released-script PRIVATE -O0)
target_link_libraries(mr-fdpf-released-script PRIVATE ns3::mr-fdpf)
add_dependencies(mr-fdpf-test mr-fdpf-released-script)

if(ns3_VERSION MATCHES "^3\\.37")
  file(GLOB sources CONFIGURE_DEPENDS helper/stock/*.cc)
  add_executable(mr-fdpf-stock-scripts EXCLUDE_FROM_ALL ${sources})
  target_compile_options(mr-fdpf-stock-scripts PRIVATE -O0)
  target_link_libraries(mr-fdpf-stock-scripts PRIVATE ns3::mr-fdpf ns3-lr-wpan ns3-config-store -fopenmp)
  mr_fdpf_join_sources(mr-fdpf-stock-scripts)
  add_dependencies(mr-fdpf-test mr-fdpf-stock-scripts)
endif()
