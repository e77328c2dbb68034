hubring_fuzzer(dns "dns.c;${PROJECT_SOURCE_DIR}/clients/rp2040/net/dns.c" hubring_bridge_uf2)
