cmake_minimum_required(VERSION 3.18)
project(hubring VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Network disk server for 8-bit computers")

option(HUBRING_TESTS "Build the tests" OFF)
option(HUBRING_SANITIZE "Build with ASan and UBSan" OFF)
option(HUBRING_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(HUBRING_WERROR "Treat warnings as errors" OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2") # assertions stay on
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 HUBRING_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
if(HUBRING_WERROR)
  add_compile_options(-Werror)
endif()
if(HUBRING_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(HUBRING_FUZZ)
  # Tracing every comparison in a disk image costs far more runs than it wins.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
endif()

include(GNUInstallDirs)
include(cmake/Layer.cmake)
include(cmake/Embed.cmake)
find_package(PkgConfig REQUIRED)

add_subdirectory(proto)
add_subdirectory(server)
add_subdirectory(clients/c)
add_subdirectory(clients/dd20)
add_subdirectory(clients/cli)
add_subdirectory(packaging)
if(HUBRING_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
