pkg_check_modules(AVAHI REQUIRED IMPORTED_TARGET avahi-client)
hubring_layer(mdns PRIVATE hubring_loader PkgConfig::AVAHI)
