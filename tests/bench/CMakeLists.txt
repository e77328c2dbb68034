pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)

add_library(slow_sync MODULE slow_sync.c)
target_link_libraries(slow_sync PRIVATE ${CMAKE_DL_LIBS})

add_executable(benchmark main.c bench.c servers.c peer.c disks.c
               speed.c latency.c scale.c footprint.c siege.c share.c)
target_compile_definitions(benchmark PRIVATE HUBRING_COMMAND="$<TARGET_FILE:hubring>"
                                             HUBRINGD="$<TARGET_FILE:hubringd>"
                                             SLOW_SYNC="$<TARGET_FILE:slow_sync>")
target_link_libraries(benchmark PRIVATE hubring_base PkgConfig::CURL PkgConfig::ARCHIVE)
add_dependencies(benchmark hubring hubringd slow_sync)
