hubring_layer(library PUBLIC hubring_dos hubring_image PRIVATE hubring_store PkgConfig::CRYPTO)
