hubring_layer(dos PUBLIC hubring_disk PRIVATE PkgConfig::ZLIB)
