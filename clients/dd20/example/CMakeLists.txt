# An example, and so not installed.
find_path(Z80EX_INCLUDE_DIR z80ex/z80ex.h)
find_library(Z80EX_LIBRARY z80ex)
if(NOT Z80EX_INCLUDE_DIR OR NOT Z80EX_LIBRARY OR NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  return()
endif()

add_executable(laser310 keyboard.c machine.c main.c script.c terminal.c unsaved.c)
target_include_directories(laser310 SYSTEM PRIVATE ${Z80EX_INCLUDE_DIR})
target_link_libraries(laser310 PRIVATE hubring::di40 ${Z80EX_LIBRARY})
