# install.test.js builds this against an installed library. Here it only meets warnings and lint.
add_library(read_sector OBJECT read_sector.c)
target_link_libraries(read_sector PRIVATE hubring::hubring)
