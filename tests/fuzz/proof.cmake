hubring_fuzzer(proof proof.c hubring_proto)
