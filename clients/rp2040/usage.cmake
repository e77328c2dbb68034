# Writes usage.txt: how much flash and RAM the firmware takes, from the symbols of memory.ld.
execute_process(COMMAND ${nm} ${elf} OUTPUT_VARIABLE symbols)
foreach(name flash_used flash_size ram_used ram_size)
  string(REGEX MATCH "([0-9a-f]+) . ${name}\n" line "${symbols}")
  math(EXPR ${name} "0x${CMAKE_MATCH_1}")
endforeach()
file(WRITE usage.txt "flash: ${flash_used} of ${flash_size} bytes\n"
                     "RAM: ${ram_used} of ${ram_size} bytes, with the program and the stack\n")
