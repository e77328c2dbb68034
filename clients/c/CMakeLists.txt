# libhubring. This folder also builds alone (FetchContent's SOURCE_SUBDIR), with nothing installed.
cmake_minimum_required(VERSION 3.18)
get_filename_component(root ../.. ABSOLUTE)
if(NOT PROJECT_SOURCE_DIR STREQUAL root)
  file(STRINGS ${root}/CMakeLists.txt line REGEX "^project")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${line}")
  project(hubring VERSION ${version} LANGUAGES C)
  add_compile_definitions(_GNU_SOURCE HUBRING_VERSION="${version}")
endif()
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(${root}/cmake/Join.cmake)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(hubring_objects OBJECT ${sources} ${root}/proto/bytes.c ${root}/proto/wire.c)
target_include_directories(hubring_objects PRIVATE include ${root}/proto)
set(joined ${CMAKE_CURRENT_BINARY_DIR}/hubring.o)
hubring_join(hubring_objects ${joined})

add_library(hubring_static STATIC ${joined})
add_library(hubring_shared SHARED $<TARGET_OBJECTS:hubring_objects>)
set_target_properties(hubring_static PROPERTIES EXPORT_NAME static)
set_target_properties(hubring_shared PROPERTIES
  EXPORT_NAME hubring VERSION ${hubring_VERSION} SOVERSION ${hubring_VERSION_MAJOR})
foreach(target hubring_static hubring_shared)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME hubring LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

add_library(hubring::static ALIAS hubring_static)
if(BUILD_SHARED_LIBS)
  add_library(hubring::hubring ALIAS hubring_shared)
else()
  add_library(hubring::hubring ALIAS hubring_static)
endif()

# The pkg-config file finds the prefix from its own place, so an installed tree may be moved.
file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pc ${prefix_from_pc})
file(RELATIVE_PATH include_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(hubring.pc.in hubring.pc @ONLY)
write_basic_package_version_file(hubring-config-version.cmake
  VERSION ${hubring_VERSION} COMPATIBILITY SameMajorVersion)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/hubring)
install(TARGETS hubring_shared hubring_static EXPORT hubring)
install(EXPORT hubring NAMESPACE hubring:: FILE hubring-config.cmake DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hubring-config-version.cmake DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hubring.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES include/hubring.h TYPE INCLUDE)
