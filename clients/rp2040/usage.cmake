# Writes NAME-usage.txt: how much flash and RAM the firmware takes, from the symbols of memory.ld.
execute_process(COMMAND ${nm} ${elf} OUTPUT_VARIABLE symbols)
foreach(symbol flash_used flash_size ram_used ram_size)
  string(REGEX MATCH "([0-9a-f]+) . ${symbol}\n" line "${symbols}")
  math(EXPR ${symbol} "0x${CMAKE_MATCH_1}")
endforeach()
file(WRITE ${name}-usage.txt
     "hubring-${name}.uf2\nflash: ${flash_used} of ${flash_size} bytes\n"
     "RAM: ${ram_used} of ${ram_size} bytes, with the program and the stack\n")
