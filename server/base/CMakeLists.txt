hubring_layer(base PUBLIC hubring_proto Threads::Threads PRIVATE PkgConfig::CRYPTO)
