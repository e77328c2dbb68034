hubring_layer(disk PUBLIC hubring_base)
