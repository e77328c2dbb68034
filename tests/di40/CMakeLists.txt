# tests/e2e/di40-*.test.js work the ports through this.
add_executable(di40_ports ports.c)
target_link_libraries(di40_ports PRIVATE hubring::di40)
