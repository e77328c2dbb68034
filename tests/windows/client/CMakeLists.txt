# libhubring and tests/unit/client, for Windows. scripts/cross.sh builds this project.
cmake_minimum_required(VERSION 3.18)
project(hubring_windows_tests C)
get_filename_component(root ../../.. ABSOLUTE)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})

set(cmocka ${CMAKE_BINARY_DIR}/cmocka)
add_library(cmocka STATIC ${cmocka}/src/cmocka.c)
target_include_directories(cmocka SYSTEM PUBLIC ${cmocka}/include)
target_compile_definitions(cmocka PRIVATE HAVE_INTTYPES_H HAVE_SIGNAL_H HAVE_MALLOC_H)
target_compile_options(cmocka PRIVATE -w)

add_compile_options(-O1 -Wall -Wextra -Wconversion -Wshadow -Werror)
add_subdirectory(${root}/clients/c library)

set(unit ${root}/tests/unit/client)
add_library(rig STATIC rig_daemon.c ${unit}/rig.c ${unit}/sockets.c ${root}/proto/bytes.c
                       ${root}/proto/wire.c)
target_include_directories(rig PUBLIC ${unit} ${root}/tests/support ${root}/proto
                                      ${root}/server/base/include)
target_link_libraries(rig PUBLIC hubring_shared cmocka ws2_32 -l:libwinpthread.a)

# The tests use the DLL, and the example uses the static library.
file(GLOB tests CONFIGURE_DEPENDS ${unit}/test_*.c)
foreach(source IN LISTS tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE rig)
endforeach()
add_executable(read_sector ${root}/tests/install/read_sector.c)
target_link_libraries(read_sector PRIVATE hubring::static)
