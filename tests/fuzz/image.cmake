foreach(container vz jv1 jv3 dmk v9t9 pc99 imd hfe mfi raw)
  hubring_fuzzer(${container} image.c image_helpers)
endforeach()
