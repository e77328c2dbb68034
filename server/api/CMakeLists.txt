hubring_layer(api PUBLIC hubring_net PRIVATE hubring_loader PkgConfig::CRYPTO
              PkgConfig::JANSSON PkgConfig::WEBSOCKETS PkgConfig::ZLIB)
target_include_directories(hubring_api PRIVATE ${ARCHIVE_INCLUDE_DIRS})
hubring_embed(hubring_api embedded_web ${PROJECT_SOURCE_DIR}/web
              *.css *.html *.ico *.js *.png *.svg *.webmanifest)
hubring_embed(hubring_api embedded_js ${PROJECT_SOURCE_DIR}/clients/js *.js)
hubring_embed(hubring_api embedded_openapi ${CMAKE_CURRENT_SOURCE_DIR} openapi.yaml)
