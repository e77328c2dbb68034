pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
hubring_fuzzer(wire wire.c hubring_net PkgConfig::CRYPTO)
