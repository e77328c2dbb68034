hubring_layer(loader PUBLIC Threads::Threads PRIVATE ${CMAKE_DL_LIBS})
