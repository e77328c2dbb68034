# hubring_fuzzer(NAME SOURCE TARGETS...)
#
# With HUBRING_FUZZ, makes the libFuzzer program fuzz_NAME. Otherwise its source is only compiled,
# so that warnings and lint still reach it. FUZZ_VARIANT is NAME, for sources that serve several.
function(hubring_fuzzer name source)
  if(HUBRING_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests/fuzz)
  target_compile_definitions(fuzz_${name} PRIVATE FUZZ_VARIANT="${name}")
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

file(GLOB lists CONFIGURE_DEPENDS *.cmake)
foreach(list IN LISTS lists)
  include(${list})
endforeach()
