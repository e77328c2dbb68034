pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
hubring_unit_tests(hubring_dos_private hubring_image hubring_blanks PkgConfig::CRYPTO PkgConfig::JANSSON)
