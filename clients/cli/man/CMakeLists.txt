# The manual pages, in the top build folder. The verbs of hubring.1 come from the same table as
# --help, through a program that must be able to run here.
configure_file(hubringd.8.in ${PROJECT_BINARY_DIR}/hubringd.8 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hubringd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "Leaving out hubring.1, which needs CMAKE_CROSSCOMPILING_EMULATOR")
  return()
endif()
set(page ${PROJECT_BINARY_DIR}/hubring.1)
configure_file(hubring.1.in frame.1 @ONLY)
add_executable(hubring_manual manual.c)
target_link_libraries(hubring_manual PRIVATE hubring_command hubring_image)
set_target_properties(hubring_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(
  OUTPUT ${page}
  COMMAND hubring_manual frame.1 ${page}
  DEPENDS hubring_manual ${CMAKE_CURRENT_BINARY_DIR}/frame.1
  VERBATIM)
add_custom_target(hubring_page DEPENDS ${page})
add_dependencies(hubring hubring_page)
install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
