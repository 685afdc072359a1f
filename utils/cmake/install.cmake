include(CMakePackageConfigHelpers)

set(package_dir lib/cmake/ns3-mr-fdpf)
install(TARGETS ns3-mr-fdpf EXPORT ns3-mr-fdpf LIBRARY DESTINATION lib)
install(FILES ${MR_FDPF_PUBLIC_HEADERS} ${header_dir}/mr-fdpf-module.h
              ${header_dir}/mr-fdpf-ns3-version.h DESTINATION include/ns3)
install(EXPORT ns3-mr-fdpf NAMESPACE ns3:: FILE ns3-mr-fdpf-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(ns3-mr-fdpf-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ns3-mr-fdpf-config-version.cmake DESTINATION ${package_dir})

list(TRANSFORM ns3_modules PREPEND -lns3- OUTPUT_VARIABLE ns3_flags)
list(APPEND ns3_flags ${sanitizers})
list(JOIN ns3_flags " " ns3_flags)
configure_file(${MR_FDPF_DIR}/utils/cmake/ns3-mr-fdpf.pc.in ns3-mr-fdpf.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ns3-mr-fdpf.pc DESTINATION lib/pkgconfig)
