# hubring::di40. This folder also builds alone (FetchContent's SOURCE_SUBDIR), with libhubring.
cmake_minimum_required(VERSION 3.18)
get_filename_component(root ../../.. ABSOLUTE)
if(NOT PROJECT_SOURCE_DIR STREQUAL root)
  project(hubring_di40 LANGUAGES C)
  add_compile_definitions(_GNU_SOURCE)
endif()
if(NOT TARGET hubring::hubring)
  add_subdirectory(${root}/clients/c libhubring)
endif()
include(GNUInstallDirs)
include(${root}/cmake/Join.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.c ../*.c ${root}/proto/*.c)
add_library(hubring_di40_objects OBJECT ${sources})
target_include_directories(hubring_di40_objects PRIVATE
  include .. ${root}/proto ${root}/clients/c/include)
set(joined ${CMAKE_CURRENT_BINARY_DIR}/hubring_di40.o)
hubring_join(hubring_di40_objects ${joined})

add_library(hubring_di40 STATIC ${joined})
add_library(hubring::di40 ALIAS hubring_di40)
set_target_properties(hubring_di40 PROPERTIES
  EXPORT_NAME di40 OUTPUT_NAME hubring-di40 LINKER_LANGUAGE C)
target_include_directories(hubring_di40 INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(hubring_di40 INTERFACE
  $<BUILD_INTERFACE:hubring::hubring> $<INSTALL_INTERFACE:hubring_shared>)

get_target_property(version hubring_shared VERSION)
configure_file(hubring-di40.pc.in hubring-di40.pc @ONLY)
install(TARGETS hubring_di40 EXPORT hubring)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hubring-di40.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES include/hubring_di40.h TYPE INCLUDE)
