# The bridges' firmware. It is a project of its own, because it has a compiler of its own.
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

set(packer_sources ${PROJECT_SOURCE_DIR}/uf2/pack.c ${PROJECT_SOURCE_DIR}/uf2/settings.c
                   ${PROJECT_SOURCE_DIR}/uf2/uf2.c ${proto}/bytes.c ${proto}/wire.c)
file(GLOB packer_headers uf2/*.h)
add_custom_command(
  OUTPUT pack
  COMMAND ${HOST_C_COMPILER} ${dialect} -I${proto} -o pack ${packer_sources}
  DEPENDS ${packer_sources} ${packer_headers}
  VERBATIM)
add_custom_target(packer DEPENDS pack)

file(GLOB shared CONFIGURE_DEPENDS *.c board/*.[cS] mount/*.c net/*.c uf2/settings.c
     ${proto}/*.c)

# The program runs from RAM, which is short, so what the cable never waits for is compiled for size.
file(GLOB unhurried CONFIGURE_DEPENDS mount/*.c net/*.c uf2/settings.c ${proto}/proof.c
     ${proto}/sha256.c)
set_source_files_properties(${unhurried} PROPERTIES COMPILE_OPTIONS -Os)

# firmware(NAME SOURCES...) makes hubring-NAME.uf2, and NAME-usage.txt.
function(firmware name)
  add_executable(${name} ${shared} ${ARGN})
  set_target_properties(${name} PROPERTIES OUTPUT_NAME hubring-${name}.elf
                        LINK_DEPENDS ${PROJECT_SOURCE_DIR}/board/memory.ld)
  target_include_directories(${name} PRIVATE . ${proto} ${dd20})
  target_compile_options(${name} PRIVATE ${cpu} ${dialect} -O2 -g -ffunction-sections
                         -fdata-sections -ffile-prefix-map=${root}/=)
  # Nothing supplies newlib's system calls, so code that wants a heap fails to link.
  target_link_options(${name} PRIVATE ${cpu} -nostartfiles -T${PROJECT_SOURCE_DIR}/board/memory.ld
                      LINKER:--gc-sections)
  add_custom_command(
    OUTPUT hubring-${name}.uf2
    COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:${name}> hubring-${name}.bin
    COMMAND ./pack hubring-${name}.bin hubring-${name}.uf2
    COMMAND ${CMAKE_COMMAND} -Dnm=${CMAKE_NM} -Delf=$<TARGET_FILE:${name}> -Dname=${name}
            -P ${PROJECT_SOURCE_DIR}/usage.cmake
    BYPRODUCTS hubring-${name}.bin ${name}-usage.txt
    DEPENDS ${name} packer ${PROJECT_BINARY_DIR}/pack ${PROJECT_SOURCE_DIR}/usage.cmake
    VERBATIM)
  add_custom_target(${name}_uf2 ALL DEPENDS hubring-${name}.uf2)
endfunction()

file(GLOB laser CONFIGURE_DEPENDS cable/*.c drive/*.c)
firmware(bridge ${laser} ${dd20}/dd20.c ${dd20}/dd20_decoder.c ${dd20}/dd20_track.c)

file(GLOB shugart CONFIGURE_DEPENDS shugart/*/*.c)
firmware(shugart ${shugart})
target_compile_definitions(shugart PRIVATE LINK_LARGEST_PAYLOAD=6656)
