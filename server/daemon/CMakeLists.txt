add_executable(hubringd admin.c demo.c main.c options.c serve.c)
target_link_libraries(hubringd PRIVATE hubring_api hubring_mdns)
install(TARGETS hubringd)
