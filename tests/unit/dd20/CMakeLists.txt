find_package(ZLIB REQUIRED)
hubring_unit_tests(hubring_dd20 ZLIB::ZLIB)
