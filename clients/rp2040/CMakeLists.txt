# The bridge's firmware. It is a project of its own, because it has a compiler of its own.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_ASM_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(hubring_bridge LANGUAGES C ASM)

find_program(HOST_C_COMPILER NAMES cc gcc clang REQUIRED)
get_filename_component(root ../.. ABSOLUTE)
set(proto ${root}/proto)
set(dd20 ${root}/clients/dd20)
set(cpu -mcpu=cortex-m0plus -mthumb)
set(dialect -std=c11 -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
            -Werror)

file(GLOB sources CONFIGURE_DEPENDS *.c board/*.[cS] cable/*.c drive/*.c net/*.c)
add_executable(bridge ${sources} uf2/settings.c
               ${proto}/bytes.c ${proto}/laser.c ${proto}/wire.c
               ${dd20}/dd20.c ${dd20}/dd20_decoder.c ${dd20}/dd20_track.c)
set_target_properties(bridge PROPERTIES OUTPUT_NAME hubring-bridge.elf
                      LINK_DEPENDS ${PROJECT_SOURCE_DIR}/board/memory.ld)
target_include_directories(bridge PRIVATE . ${proto} ${dd20})
target_compile_options(bridge PRIVATE ${cpu} ${dialect} -O2 -g -ffunction-sections -fdata-sections
                       -ffile-prefix-map=${root}/=)
# Nothing supplies newlib's system calls, so code that wants a heap fails to link.
target_link_options(bridge PRIVATE ${cpu} -nostartfiles -T${PROJECT_SOURCE_DIR}/board/memory.ld
                    LINKER:--gc-sections)

set(packer_sources ${PROJECT_SOURCE_DIR}/uf2/pack.c ${PROJECT_SOURCE_DIR}/uf2/settings.c
                   ${PROJECT_SOURCE_DIR}/uf2/uf2.c ${proto}/bytes.c ${proto}/wire.c)
file(GLOB packer_headers uf2/*.h)
add_custom_command(
  OUTPUT pack
  COMMAND ${HOST_C_COMPILER} ${dialect} -I${proto} -o pack ${packer_sources}
  DEPENDS ${packer_sources} ${packer_headers}
  VERBATIM)
add_custom_command(
  OUTPUT hubring-bridge.uf2
  COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:bridge> hubring-bridge.bin
  COMMAND ./pack hubring-bridge.bin hubring-bridge.uf2
  COMMAND ${CMAKE_COMMAND} -Dnm=${CMAKE_NM} -Delf=$<TARGET_FILE:bridge>
          -P ${PROJECT_SOURCE_DIR}/usage.cmake
  BYPRODUCTS hubring-bridge.bin usage.txt
  DEPENDS bridge ${PROJECT_BINARY_DIR}/pack ${PROJECT_SOURCE_DIR}/usage.cmake
  VERBATIM)
add_custom_target(uf2 ALL DEPENDS hubring-bridge.uf2)
