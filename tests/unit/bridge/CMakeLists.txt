# The parts of the firmware's network code that do no I/O.
set(net ${PROJECT_SOURCE_DIR}/clients/rp2040/net)
add_library(hubring_bridge_net STATIC ${net}/dhcp.c ${net}/dns.c)
target_link_libraries(hubring_bridge_net PUBLIC hubring_bridge_uf2)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
hubring_unit_tests(hubring_bridge_net PkgConfig::CRYPTO)
