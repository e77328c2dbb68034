hubring_layer(image PUBLIC hubring_disk PRIVATE PkgConfig::ZLIB)
