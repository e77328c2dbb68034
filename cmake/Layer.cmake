# hubring_layer(NAME [PUBLIC targets...] [PRIVATE targets...])
#
# Makes the static library hubring_NAME of the C files in and below the current folder. Only the
# headers in its include/ folder are public, and a layer sees only those of the targets that it
# names. So an include of a private header, or in the wrong direction, fails to build.
function(hubring_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(hubring_${name} STATIC ${sources})
  target_include_directories(hubring_${name} PUBLIC include PRIVATE .)
  target_link_libraries(hubring_${name} ${ARGN})

  # For a layer's own tests, which may link this to see its private headers too.
  add_library(hubring_${name}_private INTERFACE)
  target_include_directories(hubring_${name}_private INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(hubring_${name}_private INTERFACE hubring_${name})
endfunction()
