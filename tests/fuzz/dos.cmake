foreach(system laser genie ti99 dai)
  hubring_fuzzer(dos_${system} dos.c hubring_dos hubring_blanks)
endforeach()
hubring_fuzzer(host_files host_files.c hubring_dos)
