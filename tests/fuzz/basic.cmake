hubring_fuzzer(basic basic.c hubring_dos_private)
