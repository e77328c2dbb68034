pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(SSL REQUIRED IMPORTED_TARGET libssl)

foreach(preloaded slow_sync next_month)
    add_library(${preloaded} MODULE ${preloaded}.c)
    target_link_libraries(${preloaded} PRIVATE ${CMAKE_DL_LIBS})
endforeach()

add_executable(benchmark main.c bench.c servers.c peer.c disks.c programs.c probe.c
               speed.c latency.c scale.c footprint.c siege.c share.c jobs.c job_list.c
               crowd.c fairness.c)
target_compile_definitions(benchmark PRIVATE HUBRING_COMMAND="$<TARGET_FILE:hubring>"
                                             HUBRINGD="$<TARGET_FILE:hubringd>"
                                             SLOW_SYNC="$<TARGET_FILE:slow_sync>"
                                             NEXT_MONTH="$<TARGET_FILE:next_month>")
target_link_libraries(benchmark PRIVATE hubring_base PkgConfig::CURL PkgConfig::ARCHIVE PkgConfig::SSL)
add_dependencies(benchmark hubring hubringd slow_sync next_month)
