# tests/toy/hubringd: the daemon with one more system and one more container. Only the files that
# expand a table are compiled again, and they take the place of those in the layers' libraries.
file(GLOB_RECURSE sources ${PROJECT_SOURCE_DIR}/server/*.c ${PROJECT_SOURCE_DIR}/proto/*.c)
foreach(source IN LISTS sources)
  file(STRINGS ${source} uses REGEX "HR_SYSTEM_COUNT|HR_SYSTEMS\\(|CONTAINERS\\(")
  if(uses OR source MATCHES "/server/daemon/")
    list(APPEND again ${source})
  endif()
endforeach()

add_executable(toy_hubringd toy_container.c toy_dos.c ${again})
target_include_directories(toy_hubringd PRIVATE $<TARGET_PROPERTY:hubringd,INCLUDE_DIRECTORIES>)
target_compile_options(toy_hubringd PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/rows.h)
target_link_libraries(toy_hubringd PRIVATE hubring_api hubring_mdns hubring_store
                                          hubring_dos_private hubring_image_private)
set_target_properties(toy_hubringd PROPERTIES OUTPUT_NAME hubringd RUNTIME_OUTPUT_DIRECTORY
                                              ${CMAKE_CURRENT_BINARY_DIR})
