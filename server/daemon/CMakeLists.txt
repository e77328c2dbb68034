file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(hubringd ${sources})
target_link_libraries(hubringd PRIVATE hubring_api hubring_mdns hubring_store PkgConfig::CRYPTO)
install(TARGETS hubringd)
