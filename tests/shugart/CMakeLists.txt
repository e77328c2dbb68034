# The Shugart bridge's drives and mounts, built for the host, behind a model of a controller.
# tests/support/shugart.js works it.
set(firmware ${PROJECT_SOURCE_DIR}/clients/rp2040)
file(GLOB sources CONFIGURE_DEPENDS *.c ${firmware}/mount/*.c ${firmware}/shugart/drive/*.c)
add_executable(shugart_model ${sources})
target_include_directories(shugart_model PRIVATE ${firmware})
target_compile_definitions(shugart_model PRIVATE LINK_LARGEST_PAYLOAD=6656)
target_link_libraries(shugart_model PRIVATE hubring_testing)
