pkg_check_modules(IMAGE_TESTS REQUIRED IMPORTED_TARGET jansson libcrypto zlib)
hubring_unit_tests(hubring_image PkgConfig::IMAGE_TESTS)
