pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl>=7.68)
pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

# All of the command but main(), so that tests can link it. Subfolders add to it.
file(GLOB sources CONFIGURE_DEPENDS core/*.c verbs/*.c)
add_library(hubring_command STATIC verbs.c ${sources})
target_include_directories(hubring_command PUBLIC core)
target_link_libraries(hubring_command PUBLIC hubring_proto PkgConfig::JANSSON PkgConfig::CURL
                                             PkgConfig::CRYPTO hubring_mdns)

add_subdirectory(emulators)
add_subdirectory(bridge)

add_executable(hubring main.c)
target_link_libraries(hubring PRIVATE hubring_command)
install(TARGETS hubring)
install(FILES hubring.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME hubring)
add_subdirectory(man)
