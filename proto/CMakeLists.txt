hubring_layer(proto)
# The firmware and the client libraries compile these files too, so all the headers are public.
target_include_directories(hubring_proto PUBLIC .)
set_target_properties(hubring_proto PROPERTIES POSITION_INDEPENDENT_CODE ON)
