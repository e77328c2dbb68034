# hubring_join(OBJECTS OUTPUT)
#
# An archive has no hidden symbols. So this joins the objects of the library OBJECTS into the file
# OUTPUT, in which only the names marked HUBRING_API stay global.
function(hubring_join objects output)
  target_compile_options(${objects} PRIVATE -fno-lto) # objcopy needs machine code
  set_target_properties(${objects} PROPERTIES
    C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  if(WIN32) # Its objects have no hidden names either, so there the prefix tells.
    set(hide --wildcard --keep-global-symbol=hubring_*)
  else()
    set(hide --localize-hidden)
  endif()
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_LINKER} -r -o ${output} $<TARGET_OBJECTS:${objects}>
    COMMAND ${CMAKE_OBJCOPY} ${hide} ${output}
    DEPENDS ${objects} $<TARGET_OBJECTS:${objects}>
    COMMENT "Joining ${objects}"
    COMMAND_EXPAND_LISTS VERBATIM)
endfunction()
