hubring_fuzzer(dhcp "dhcp.c;${PROJECT_SOURCE_DIR}/clients/rp2040/net/dhcp.c" hubring_bridge_uf2)
