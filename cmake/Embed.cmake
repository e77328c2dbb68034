# hubring_embed(TARGET SYMBOL FOLDER PATTERNS...)
#
# Builds the files below FOLDER that match into TARGET, as `const struct embedded_file SYMBOL[]`.
# The build runs this same file as a script to write the C source.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(hubring_embed target symbol folder)
    list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${CMAKE_COMMAND} -Dsymbol=${symbol} -Dfolder=${folder} "-Dfiles=${files}"
              -Doutput=${output} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      COMMENT "Embedding ${symbol}"
      VERBATIM)
    target_sources(${target} PRIVATE ${output})
  endfunction()
  return()
endif()

set(arrays "")
set(rows "")
set(n 0)
foreach(file IN LISTS files)
  file(RELATIVE_PATH path ${folder} ${file})
  file(READ ${file} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const uint8_t file${n}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${path}\", {file${n}, sizeof file${n} - 1}},\n")
  math(EXPR n "${n} + 1")
endforeach()
file(WRITE ${output} "#include \"embedded.h\"\n${arrays}"
                     "const struct embedded_file ${symbol}[] = {\n${rows}    {NULL, {NULL, 0}},\n};\n")
