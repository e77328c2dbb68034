hubring_unit_tests(hubring::hubring)
target_compile_definitions(client_helpers PRIVATE HUBRING_BUILD="${PROJECT_BINARY_DIR}")
add_dependencies(client_helpers hubringd hubring)
