hubring_layer(net PUBLIC hubring_library PkgConfig::UV)
