find_package(ZLIB REQUIRED)
hubring_unit_tests(hubring_image ZLIB::ZLIB)
