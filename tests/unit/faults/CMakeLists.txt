pkg_check_modules(STORAGE REQUIRED IMPORTED_TARGET sqlite3 zlib)
hubring_unit_tests(hubring_library hubring_store PkgConfig::STORAGE)
