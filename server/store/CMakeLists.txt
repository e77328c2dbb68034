hubring_layer(store PUBLIC hubring_disk PRIVATE PkgConfig::SQLITE PkgConfig::ZLIB)
hubring_embed(hubring_store migrations ${PROJECT_SOURCE_DIR}/migrations *.sql)
