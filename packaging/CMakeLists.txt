# What is installed besides the programs and the library, and the Debian package.

# A service names its program's path, which is known only once --prefix has had its say.
foreach(name hubringd.service hubring-backup.service hubring-share.service)
  set(service ${CMAKE_CURRENT_BINARY_DIR}/${name})
  install(CODE "
    get_filename_component(programs [[${CMAKE_INSTALL_BINDIR}]] ABSOLUTE
                           BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
    configure_file([[${CMAKE_CURRENT_SOURCE_DIR}/${name}.in]] [[${service}]] @ONLY)")
  install(FILES ${service} DESTINATION lib/systemd/system)
endforeach()
install(FILES hubring-backup.timer DESTINATION lib/systemd/system)
install(FILES hubring.sysusers DESTINATION lib/sysusers.d RENAME hubring.conf)
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES ../README.md TYPE DOC)
install(DIRECTORY ../docs TYPE DOC)

if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The Hubring authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Serves floppy images of the Laser 110/210/310, Genie, TI-99/4 and DAI to
emulators and to real machines, and keeps every version of every sector.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The server loads libarchive at run time.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "init-system-helpers, libarchive13 | libarchive13t64, passwd")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fuse3)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS samba) # not recommended: installing it starts a file server
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm triggers)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)

# libwebsockets loads its libuv support at run time, so dpkg-shlibdeps cannot see it.
execute_process(COMMAND dpkg-query --status libwebsockets-evlib-uv RESULT_VARIABLE absent
                OUTPUT_QUIET ERROR_QUIET)
if(absent STREQUAL 0)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libwebsockets-evlib-uv")
endif()
include(CPack)
