# The firmware's build runs this tool on the host. Here the host's warnings and lint reach it.
add_library(bridge_pack OBJECT ${PROJECT_SOURCE_DIR}/clients/rp2040/uf2/pack.c)
target_link_libraries(bridge_pack PRIVATE hubring_bridge_uf2)
