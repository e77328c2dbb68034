set(firmware ${PROJECT_SOURCE_DIR}/clients/rp2040)
add_library(hubring_bridge_uf2 STATIC ${firmware}/uf2/settings.c ${firmware}/uf2/uf2.c)
target_include_directories(hubring_bridge_uf2 PUBLIC ${firmware})
target_link_libraries(hubring_bridge_uf2 PUBLIC hubring_proto)

file(RELATIVE_PATH data_from_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
target_sources(hubring_command PRIVATE addresses.c bridge_config.c firmware.c)
target_compile_definitions(hubring_command PRIVATE DATA_FROM_PROGRAMS="${data_from_programs}")
target_link_libraries(hubring_command PUBLIC hubring_bridge_uf2)

# `./run firmware` makes them, with a compiler that the rest does not need.
install(FILES ${PROJECT_BINARY_DIR}/hubring-bridge.uf2 ${PROJECT_BINARY_DIR}/hubring-shugart.uf2
        DESTINATION ${CMAKE_INSTALL_DATADIR}/hubring OPTIONAL)
