# hubring_layer(NAME [PUBLIC targets...] [PRIVATE targets...])
#
# Makes the static library hubring_NAME of the C files in and below the current folder. A layer sees
# only the headers of the targets that it names, so an include in the wrong direction fails to build.
function(hubring_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(hubring_${name} STATIC ${sources})
  target_include_directories(hubring_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(hubring_${name} ${ARGN})
endfunction()
