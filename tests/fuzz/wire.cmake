hubring_fuzzer(wire wire.c hubring_net)
